(** The rules of [kernel/state] for meeting the context, as lemmas about the model. *)
From Coq Require Import List Arith Lia.
From Diacritic Require Export Ml.Safety Ml.Adequacy.

(** While a call waits, its own cells are an island that every other call leaves as it found it. *)
Definition untouched : protocol.
Proof.
  refine {| invariant _ _ := True; always _ _ _ := True; guarantee _ s t := t = s; doomed _ := False |};
    try tauto; congruence.
Defined.

Definition keeping (c : holdings) : moment := {| cells := c; depth := 0; seen _ := None; pairs _ _ _ := False |}.

Lemma shown_one W i d l v : shown W [i] [] d l v <-> cells (now W i) d l v.
Proof. split; [now intros (j & [<-|[]] & _ & C)|exists i; cbn; auto]. Qed.

Lemma shown_none W H d l v : ~ shown W [] H d l v.
Proof. now intros (j & [] & _). Qed.

Section Interaction.
  Variable Σ : signature.
  Notation values := (values Σ).
  Notation safe := (safe Σ).

  Definition to_context W T := {| entry := W; lent := []; ensures m W' _ := values m W' T |}.

  (** The state in which the context has just made a call. *)
  Definition called lag n W T := safe lag n (to_context W T) W [] false nothing.

  (** [terms], with steps owed. *)
  Definition ahead lag n W T t t' := forall m K K' h h', m <= n -> continuations Σ m W T K K' -> stores Σ m W h h' ->
    observed (lag + m) (alone W) (h, plug K t) (h', plug K' t').

  Lemma called_ahead lag n W T t t' : called lag n W T t t' -> ahead lag n W T t t'.
  Proof.
    intros S m K K' h h' L (P & P' & C) St. apply (S m nothing); auto using stores_realised; [|now apply within_start].
    do 2 (split; [easy|]). intros k W' c v v' g g' Lk V F%within_public R%realised_stores. now apply (C k).
  Qed.

  Lemma keep_rest n W rest h h' : realised Σ n W [] nothing rest h h' ->
    stores Σ n (with_island W untouched (keeping rest)) h h'.
  Proof.
    intros R. apply realised_stores with nothing nothing, realised_release with [count W] rest.
    - apply realised_share; [|easy|].
      + apply (realised_regroup _ _ _ _ _ _ _ _ _ _ R). clear. unfold nothing. by_cells.
      + intros d _. split; [now intros l v|]. intros l v w _ []%shown_none.
    - intros d _. split; [|easy]. intros l v X%shown_one. cbn in X. now rewrite put_same in X.
  Qed.

  Lemma take_back_rest n W i rest h h' : stores Σ n W h h' -> i < count W ->
    rules W i = untouched -> now W i = keeping rest -> realised Σ n (with_moment W i no_moment) [] nothing rest h h'.
  Proof.
    intros R%stores_realised Hi Rules Now. apply realised_regroup with rest nothing; [|clear; unfold nothing; by_cells].
    apply realised_release with [i] (joined nothing (shown W [i] [])).
    - apply realised_settle; rewrite ?Rules; try easy; [|now left].
      apply realised_hold; [easy|easy|now intros j [<-|[]]].
    - assert (Empty : forall d l v, ~ shown (with_moment W i no_moment) [i] [] d l v).
      { intros d l v X%shown_one. cbn in X. now rewrite put_same in X. }
      intros d _. repeat split; [intros l v []%Empty| |intros l v w _ []%Empty].
      intros l v X. right. apply shown_one. now rewrite Now.
  Qed.

  Lemma ahead_called lag n W T t t' :
    (forall W', future W W' -> ahead lag n W' T t t') -> called lag n W T t t'.
  Proof.
    intros H m rest K K' h h' L (P & P' & A) In R. set (W1 := with_island W untouched (keeping rest)).
    apply (H W1 (future_with_island _ _ _) m); [easy| |now apply keep_rest].
    do 2 (split; [easy|]). intros k Lk W' v v' g g' F V St.
    assert (Rules : rules W' (count W) = untouched) by (rewrite (future_rules _ _ F); cbn; auto using put_same).
    assert (Now : now W' (count W) = keeping rest).
    { generalize (public_guarantee _ _ F (count W) (le_n _)). cbn. now rewrite !put_same. }
    assert (Always : always (rules W' (count W)) (alone W') (now W' (count W)) no_moment) by now rewrite Rules.
    apply (A k (with_moment W' (count W) no_moment) nothing); [easy| | |].
    - apply (values_mono _ _ _ _ _ _ _ _ V); auto using future_with_moment.
    - apply within_release with [count W] false; try easy.
      + apply within_settle; [|now left|easy].
        apply within_trans with W1 []; [now apply within_share|now apply within_public|easy].
      + intros i [<-|[]] _. split; cbn; [lia|now rewrite put_same].
    - apply take_back_rest; auto. apply (future_count _ _ F).
  Qed.

  Definition is_settled W H (c : holdings) := forall d, present W d -> among (shown W H [] d) (c d).

  (** The sides go on from any related results, in any public future, with their [own] cells as they were. *)
  Lemma call E E' (own : holdings) A B lag n X W H e (c : holdings) f f' a a' : pure E -> pure E' -> lag <= 1 ->
    values (lag + n) W (TFunction A B) f f' -> values n W A a a' -> is_settled W H c ->
    (forall d, present W d -> among (own d) (c d) /\ disjoint (own d) (shown W H [] d)) ->
    (forall m W' v v', m <= n -> public W W' -> consistent Σ m W' -> values m W' B v v' ->
      safe 0 m X W' H e (joined own (shown W' H [])) (plug E v) (plug E' v')) ->
    safe lag n X W H e c (plug E (App f a)) (plug E' (App f' a')).
  Proof.
    intros PE PE' Lag Vf Va Settled Own Then.
    apply (use Σ E E' [] nothing own (ensures (to_context W B))); try easy.
    - apply ahead_called. intros W' F. destruct lag as [|[|]]; [| |lia].
      + apply (terms_call Σ n W' A); eauto using values_mono.
      + inversion Vf as [|? ? ? ? _ _ Fn| | |]; subst. rewrite functions_spec in Fn.
        intros m K K' h h' L C St. apply Fn; eauto using values_mono. lia.
    - intros d Pd. destruct (Own d Pd) as [Sub D]. split; [now apply Settled|]. clear - Sub D.
      unfold joined, nothing. by_cells.
    - intros m W' c2 v v' L F%within_public C V. eapply safe_forget; [|now apply Then].
      intros d _ l w [|]; [left|]; now right.
  Qed.

  Lemma return_to_context n W0 T W H e c v v' : values n W T v v' -> is_settled W H c ->
    (forall i, In i H -> is_finished W0 W i) -> (e = true -> has_doom W) -> safe 0 n (to_context W0 T) W H e c v v'.
  Proof.
    intros V Settled Done Doom. apply (fulfil Σ nothing); auto; [easy| |].
    - intros d Pd. now split; [apply Settled|].
    - intros m L. apply (values_mono _ _ _ _ _ _ _ _ V L), future_refl.
  Qed.

  (** [R] holds of the functions of a shape, for values of its variables that are related and meet its
      conditions. The conclusion is what [give] uses. Inside the test it holds only at the index of the
      argument, which is too small for [call] while a step is owed: so nothing is given at the head of a call. *)
  Lemma relate (R : nat -> world -> term -> term -> Prop) A B n W :
    (forall m W1 f f', R m W1 f f' -> is_value f = true /\ is_value f' = true) ->
    (forall m k W1 W2 f f', R m W1 f f' -> k <= m -> future W1 W2 -> R k W2 f f') ->
    let given m := forall k W1 f f', k <= m -> future W W1 -> R k W1 f f' -> values k W1 (TFunction A B) f f' in
    (forall m W1 f f' a a', m < n -> future W W1 -> given m -> R (S m) W1 f f' -> values m W1 A a a' ->
      called 1 m W1 B (App f a) (App f' a')) ->
    given n.
  Proof.
    intros Values Mono given. induction n as [n IH] using lt_wf_ind. intros Test k W1 f f' L F Rf.
    destruct (Values _ _ _ _ Rf). constructor; auto. apply functions_spec. intros m W2 a a' K K' h h' Lm F2 Va.
    apply (called_ahead 1 m W2); [|easy]. apply Test; eauto using future_trans; [lia|].
    apply IH; [lia|]. intros j **. apply Test; auto. lia.
  Qed.

  (** Two functions that need not be handed over again inside their own test. *)
  Corollary relate_two A B n W f f' : is_value f = true -> is_value f' = true ->
    (forall m W1 a a', m < n -> future W W1 -> values m W1 A a a' -> called 1 m W1 B (App f a) (App f' a')) ->
    values n W (TFunction A B) f f'.
  Proof.
    intros V V' Test. apply (relate (fun _ _ g g' => g = f /\ g' = f') A B n W); auto using future_refl.
    - now intros _ _ g g' [-> ->].
    - intros m W1 g g' a a' L F _ [-> ->]. auto.
  Qed.

  (** The states in which the context runs the two terms. The left side is alone in one only if that is covered. *)
  Lemma starts covered Γ t t' T :
    (forall n W γ γ', covers W = covered -> (alone W = true -> covered = true) -> substitutions Σ n W Γ γ γ' ->
      called 0 n W T (subst γ t) (subst γ' t')) ->
    approximates Σ covered Γ t t' T.
  Proof.
    intros S n W γ γ' F G. apply (called_ahead 0), S; [apply F| |easy].
    intros Al. now destruct (future_covered _ _ F Al).
  Qed.
End Interaction.
