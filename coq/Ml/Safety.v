(** What it means that a state of the kernel is safe, for given values of its variables, and the rules that
    need no context. Each lemma is named after its rule in [kernel/state]. *)
From Coq Require Import List Arith Lia.
From Diacritic Require Export Ml.Frames.

(** What a call owes: the world at its start, the islands that its caller has lent it, and what it ensures of
    the world, the cells and the two results. *)
Record exit := {
  entry : world;
  lent : list nat;
  ensures : nat -> world -> holdings -> term -> term -> Prop }.

Section Safety.
  Variable Σ : signature.

  Definition awaits n (X : exit) rest K K' := pure K /\ pure K' /\ forall m W c v v' h h',
    m <= n -> ensures X m W c v v' -> within (entry X) (lent X) W false -> realised Σ m W (lent X) c rest h h' ->
    observed m (alone W) (h, plug K v) (h', plug K' v').

  (** [W] is the world as it was last settled, [H] the islands that the call holds, [c] the cells that it may
      use, and [e] whether it needs an excuse. The left side still owes [lag] steps: one at the start of a
      function's test or of a contract's body, which is what makes their coinduction sound. *)
  Definition safe (lag n : nat) (X : exit) W H (e : bool) (c : holdings) t t' := forall m rest K K' h h',
    m <= n -> awaits m X rest K K' -> within (entry X) H W e -> realised Σ m W H c rest h h' ->
    observed (lag + m) (alone W) (h, plug K t) (h', plug K' t').

  Lemma awaits_mono n m X rest K K' : awaits n X rest K K' -> m <= n -> awaits m X rest K K'.
  Proof. intros (P & P' & A) L. repeat (split; [easy|]). intros. eapply A; eauto. lia. Qed.

  Lemma safe_mono lag lag' n m X W H e c t t' :
    safe lag n X W H e c t t' -> m <= n -> lag' <= lag -> safe lag' m X W H e c t t'.
  Proof. intros S L L' k rest K K' h h' Lk A In R. apply observed_mono with (lag + k); [apply (S k rest); auto|]; lia. Qed.

  Lemma safe_later n X W H e c t t' : (forall m, m < n -> safe 1 m X W H e c t t') -> safe 0 n X W H e c t t'.
  Proof.
    intros S [|m] rest K K' h h' L A In R; [apply observed_zero|].
    apply (S m L m rest); eauto using awaits_mono, realised_mono.
  Qed.

  (** A state knows the invariants of its islands, and that the world has only grown since the call began. *)
  Lemma safe_known lag n X W H e c t t' :
    (forall m, m <= n -> consistent Σ m W -> within (entry X) H W e -> safe lag m X W H e c t t') ->
    safe lag n X W H e c t t'.
  Proof. intros S m rest K K' h h' L A In R. now apply (S m L (proj1 R) In m rest). Qed.

  Lemma safe_forget lag n X W H e (c c1 : holdings) t t' : (forall d, present W d -> among (c1 d) (c d)) ->
    safe lag n X W H e c1 t t' -> safe lag n X W H e c t t'.
  Proof.
    intros Sub S m rest K K' h h' L A In R. apply (S m rest); auto. apply (realised_regroup _ _ _ _ _ _ _ _ _ _ R).
    intros d Pd%Sub D. clear - Pd D. by_cells.
  Qed.

  (** ** Steps. With [reaches_frame], these are also the [use] of a contract that has a measure. *)

  Lemma run_left lag j n X W H e c t t' :
    reaches j (c Left) t (fun c1 u => safe (lag - j) n X W H e (with_side c Left c1) u t') -> safe lag n X W H e c t t'.
  Proof.
    intros Run m rest K K' h h' L A In R.
    destruct (realised_run _ _ _ _ _ _ _ _ Left _ _ _ R (or_introl eq_refl) Run) as (k & g & c1 & u & Lk & St & S & R').
    apply observed_mono with (k + (lag - j + m)); [|lia].
    eapply observed_left; [apply steps_plug; [apply A|exact St]|]. now apply (S m rest).
  Qed.

  Lemma run_right lag j n X W H e c t t' : alone W = false ->
    reaches j (c Right) t' (fun c1 u => safe lag n X W H e (with_side c Right c1) t u) -> safe lag n X W H e c t t'.
  Proof.
    intros Together Run m rest K K' h h' L A In R.
    destruct (realised_run _ _ _ _ _ _ _ _ Right _ _ _ R (or_intror Together) Run) as (k & g & c1 & u & _ & St & S & R').
    eapply observed_right; [intros _; apply steps_plug; [apply A|exact St]|]. now apply (S m rest).
  Qed.

  (** ** Islands *)

  (** At its start, a call takes hold of the islands that it knows. *)
  Lemma hold H lag n X W H1 e c t t' : incl H1 H -> (forall i, In i H -> i < count W) ->
    safe lag n X W H e (joined c (shown W H H1)) t t' -> safe lag n X W H1 e c t t'.
  Proof. intros Sub B S m rest K K' h h' L A In R. apply (S m rest); eauto using within_hold, realised_hold. Qed.

  Lemma share P s lag n X W H e (c : holdings) t t' : meets Σ n W P s ->
    (forall d, present W d -> among (cells s d) (c d) /\ disjoint (cells s d) (shown W H [] d)) ->
    safe lag n X (with_island W P s) (count W :: H) e c t t' -> safe lag n X W H e c t t'.
  Proof.
    intros M Own S m rest K K' h h' L A In R. apply (S m rest); eauto using within_share, realised_share, meets_mono.
  Qed.

  Lemma settle i s lag n X W H e c t t' : In i H -> meets Σ n W (rules W i) s ->
    always (rules W i) (alone W) (now W i) s ->
    (forall d l v, present W d -> cells s d l v -> exists w, cells (now W i) d l w) ->
    safe lag n X (with_moment W i s) H e c t t' -> safe lag n X W H e c t t'.
  Proof.
    intros Hi M Al Foot S m rest K K' h h' L A In R.
    apply (S m rest); eauto using within_settle, realised_settle, meets_mono.
  Qed.

  (** ** Out of step *)

  (** If the proof does not cover the left side alone, that side cannot meet the context, and the world
      need not change: it goes on by [run_left] to [diverge], with the right side as it is. *)
  Lemma apart lag n X W H e c t t' : covers W = true ->
    safe lag n X (left_alone W) H true c t t' -> safe lag n X W H e c t t'.
  Proof.
    intros C S m rest K K' h h' L A In R. eapply observed_alone, (S m rest); eauto using within_apart, realised_apart.
  Qed.

  Lemma right_is_gone u' lag n X W H e c t t' : alone W = true -> safe lag n X W H e c t u' -> safe lag n X W H e c t t'.
  Proof.
    intros Al S m rest K K' h h' L A In R. specialize (S m rest K K' h h' L A In R). rewrite Al in S.
    eapply observed_alone, S.
  Qed.

  Lemma diverge E lag n X W H e c t' : pure E -> safe lag n X W H e c (plug E (Op Omega [])) t'.
  Proof. intros P m rest K K' h h' _ (PK & _) _ _. rewrite <- plug_app. now apply observed_omega, pure_app. Qed.

  (** ** Contracts with no measure *)

  (** The islands that were not lent are settled and finished, and the cells [c1] go back to the caller. *)
  Lemma fulfil (c1 : holdings) n X W H e (c : holdings) v v' : incl (lent X) H ->
    (forall d, present W d ->
      among (shown W H (lent X) d) (c d) /\ among (c1 d) (c d) /\ disjoint (c1 d) (shown W H (lent X) d)) ->
    (forall i, In i H -> ~ In i (lent X) -> is_finished (entry X) W i) -> (e = true -> has_doom W) ->
    (forall m, m <= n -> ensures X m W c1 v v') -> safe 0 n X W H e c v v'.
  Proof.
    intros Sub Cells Done Doom En m rest K K' h h' L (_ & _ & A) In R.
    apply (A m W c1); eauto using within_release, realised_release.
  Qed.

  (** The calls are lent the islands [H1] and the cells [c1], and the cells [kept] stay as they are. Any other
      island that is held must be settled, and to it the calls are like a call of the context. For a silent
      contract [H1] is [H], and [Q] says that the world is the same. *)
  Lemma use E E' H1 (c1 kept : holdings) Q lag n X W H e (c : holdings) t t' : pure E -> pure E' -> incl H1 H ->
    safe lag n {| entry := W; lent := H1; ensures := Q |} W H1 false c1 t t' ->
    (forall d, present W d -> among (shown W H H1 d) (c d) /\ among (joined c1 kept d) (c d) /\
      disjoint (joined c1 kept d) (shown W H H1 d) /\ disjoint (c1 d) (kept d)) ->
    (forall m W' c2 v v', m <= n -> within W H1 W' false -> consistent Σ m W' -> Q m W' c2 v v' ->
      safe 0 m X W' H e (joined (joined c2 kept) (shown W' H H1)) (plug E v) (plug E' v')) ->
    safe lag n X W H e c (plug E t) (plug E' t').
  Proof.
    intros PE PE' Sub S Cells Then m rest K K' h h' L A In R. rewrite <- !plug_app.
    apply (S m (joined kept rest)); auto.
    - pose proof A as (PK & PK' & _). split; [now apply pure_app|]. split; [now apply pure_app|].
      cbn [entry lent ensures]. intros k W' c2 v v' g g' Lk En In' R'. rewrite !plug_app.
      pose proof (within_trans _ _ _ _ _ _ In In' Sub) as In2.
      apply (Then k W' c2 v v' (Nat.le_trans _ _ _ Lk L) In' (proj1 R') En k rest); eauto using awaits_mono.
      apply realised_hold; [|easy|apply In2]. apply (realised_regroup _ _ _ _ _ _ _ _ _ _ R').
      intros d Pd%(present_future _ _ _ (within_future _ _ _ _ In')) D.
      destruct (Cells d Pd) as (_ & Kept & _), (proj2 R d Pd) as (_ & _ & _ & Dr & _).
      clear - D Kept Dr. unfold joined in *. by_cells.
    - apply within_start. intros i Hi. apply In. auto.
    - apply realised_regroup with (joined c1 kept) rest.
      + apply (realised_release _ _ _ _ _ _ _ _ _ _ R). intros d Pd%Cells. tauto.
      + intros d (_ & _ & _ & D1)%Cells D. clear - D D1. unfold joined in *. by_cells.
  Qed.

  (** A contract is a family of states. It holds if each of them is safe with one step owed, given that all
      are with none. *)
  Lemma promise {I} (applies : nat -> I -> Prop) X W H e c t t' n :
    (forall m k i, applies m i -> k <= m -> applies k i) ->
    let holds lag m := forall k i, k <= m -> applies k i -> safe lag k (X i) (W i) (H i) (e i) (c i) (t i) (t' i) in
    (forall m, m <= n -> holds 0 m -> holds 1 m) -> holds 1 n.
  Proof.
    intros Mono holds. induction n as [n IH] using lt_wf_ind. intros Body. apply Body; [easy|].
    intros k i Lk Ai. apply safe_later. intros j Lj. apply (IH j); [lia| |easy|apply (Mono k); [easy|lia]].
    intros m Lm. apply Body. lia.
  Qed.
End Safety.
