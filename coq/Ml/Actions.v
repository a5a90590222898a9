(** When an action on knowledge is sound: it loses no valuation, and its result means what it should. *)

From Coq Require Import List ZArith Bool Lia.
From Diacritic.Ml Require Export Valuations.

Section Actions.
  Context {S : setting}.

  (** [k'] only names more things: every valuation of [k] extends to one of [k']. *)
  Record grows (k k' : knowledge) : Prop := {
    grows_variables : exists more, variables k' = variables k ++ more /\ Forall (fun entry => exists m, entry = (sort_for m, Some m)) more;
    grows_origins : length (origins k) <= length (origins k');
    grows_fits : forall ρ, fits k' ρ -> fits k ρ;
    grows_meets : forall ρ, meets k ρ -> exists σ, agrees k ρ σ /\ meets k' σ }.

  Lemma grows_length k k' : grows k k' -> length (variables k) <= length (variables k').
  Proof. intros [(more & -> & _)]. rewrite app_length. lia. Qed.

  Lemma grows_refl k : grows k k.
  Proof. split; eauto using agrees_refl. exists []. now rewrite app_nil_r. Qed.

  Lemma grows_trans k k' k'' : grows k k' -> grows k' k'' -> grows k k''.
  Proof.
    intros G [(more' & V' & N') O' F' M']. pose proof (grows_length _ _ G). destruct G as [(more & V & N) O F M].
    split; [exists (more ++ more'); now rewrite V', V, app_assoc, Forall_app|lia|auto|].
    intros ρ (σ & A & (τ & B & T)%M')%M. eauto using agrees_trans.
  Qed.

  (** Where the knowledge implies [P], the action makes it grow, and then it implies [Q] of the result. *)
  Definition sound {A} (P : valuation -> Prop) (m : action A) (Q : valuation -> A -> Prop) : Prop :=
    forall k, (forall ρ, fits k ρ -> P ρ) ->
      grows k (snd (m k)) /\ forall a ρ, fst (m k) = inl a -> fits (snd (m k)) ρ -> Q ρ a.

  Definition gives {A} (m : action A) (Q : valuation -> A -> Prop) : Prop := forall P, sound P m Q.

  (** How the rules use an action. *)
  Theorem gives_meets {A} (m : action A) Q k a k' ρ :
    gives m Q -> m k = (inl a, k') -> meets k ρ -> exists σ, agrees k ρ σ /\ meets k' σ /\ Q σ a.
  Proof.
    intros H E M. destruct (H (fun _ => True) k) as [G R]; [easy|]. rewrite E in *.
    destruct (grows_meets _ _ G _ M) as (σ & ? & ?). eauto 6 using meets_fits.
  Qed.

  Lemma sound_done {A} (P : valuation -> Prop) (a : A) (Q : valuation -> A -> Prop) :
    (forall ρ, P ρ -> Q ρ a) -> sound P (done a) Q.
  Proof. intros H k K. split; [apply grows_refl|]. intros ? ρ [= <-]. auto. Qed.

  Lemma sound_halt {A} P why (Q : valuation -> A -> Prop) : sound P (halt why) Q.
  Proof. split; [apply grows_refl|easy]. Qed.

  Lemma sound_bind {A B} P (m : action A) (next : A -> action B) Q R :
    sound P m Q -> (forall a, sound (fun ρ => P ρ /\ Q ρ a) (next a) R) -> sound P (bind m next) R.
  Proof.
    intros H N k K. destruct (H k K) as [G HQ]. unfold bind. destruct (m k) as [[a|why] k']; [|easy].
    destruct (N a k'); [eauto using grows_fits|]. eauto using grows_trans.
  Qed.

  Lemma sound_weaken {A} P (m : action A) (Q R : valuation -> A -> Prop) :
    sound P m Q -> (forall ρ a, P ρ -> Q ρ a -> R ρ a) -> sound P m R.
  Proof. intros H W k K. destruct (H k K). split; eauto using grows_fits. Qed.

  Lemma current_gives : gives current (fun ρ k => fits k ρ).
  Proof. split; [apply grows_refl|]. now intros ? ρ [= <-]. Qed.

  Lemma needs_gives {A} (o : option A) : gives (needs o) (fun _ a => o = Some a).
  Proof. intros P. destruct o; [now apply sound_done|apply sound_halt]. Qed.

  Lemma sound_attempt {A} P (m : action A) Q :
    sound P m Q -> sound P (attempt m) (fun ρ result => forall a, result = Some a -> Q ρ a).
  Proof.
    intros H k K. destruct (H k K). unfold attempt.
    destruct (m k) as [[]]; (split; [easy|]); intros ? ρ [= <-] F ? [=]; subst; auto.
  Qed.

  Lemma each_gives {A B} (f : A -> action B) (Q : valuation -> A -> B -> Prop) l :
    (forall a, gives (f a) (fun ρ => Q ρ a)) -> gives (each f l) (fun ρ => Forall2 (Q ρ) l).
  Proof.
    intros H. induction l as [|a l IH]; intros P; simpl; [now apply sound_done|].
    eapply sound_bind; [apply H|intros b]. eapply sound_bind; [apply IH|intros bs]. apply sound_done. intuition.
  Qed.

  Lemma sound_derive (P : valuation -> Prop) f : (forall ρ, P ρ -> holds ρ f = true) -> sound P (derive f) (fun _ _ => True).
  Proof.
    intros H k K. split; [|easy]. split; simpl; [exists []; now rewrite app_nil_r|easy|apply fits_with_fact|].
    intros ρ M. exists ρ. split; [apply agrees_refl|]. intros σ A%M. apply fits_with_fact. auto.
  Qed.

  Lemma new_atom_gives o : gives (new_atom o) (fun ρ p => amount ρ p = explained ρ o).
  Proof.
    intros P k K. unfold new_atom. destruct (origin_in k o) eqn:I; [|now apply (sound_halt P)]. cbn [fst snd]. split.
    - split; simpl; [exists []; now rewrite app_nil_r|rewrite app_length; lia|apply fits_with_origin|].
      intros ρ M. destruct (number_added k ρ (explained ρ o) M) as (σ & A & N & _). exists σ. split; [easy|]. intros τ T.
      assert (B : agrees k ρ τ) by (apply (agrees_trans _ _ _ _ _ A T); simpl; rewrite ?app_length; lia).
      apply fits_with_origin. split; [auto|]. rewrite (origin_kept _ _ _ B _ I), <- N. apply T. simpl. rewrite app_length. simpl. lia.
    - intros ? ρ [= <-] [_ E]%fits_with_origin. now rewrite Poly.value_atom.
  Qed.

  Lemma new_name_gives m : gives (new_name m) (fun ρ v => ground ρ v = denoted ρ m).
  Proof.
    intros P k K. unfold new_name. destruct (meaning_in k m) eqn:I; [|now apply (sound_halt P)]. cbn [fst snd]. split.
    - split; simpl; [eexists; split; [easy|constructor; eauto]|easy|apply fits_with_variable|].
      intros ρ M. destruct (value_added k ρ (denoted ρ m)) as (σ & A & V); [now destruct m|]. exists σ. split; [easy|]. intros τ T.
      assert (B : agrees k ρ τ) by (apply (agrees_trans _ _ _ _ _ A T); simpl; rewrite ?app_length; lia).
      apply fits_with_variable. split; [auto|]. intros ? [= <-].
      rewrite (meaning_kept _ _ _ B _ I), <- V. apply T. simpl. rewrite app_length. simpl. lia.
    - intros ? ρ [= <-] [_ E]%fits_with_variable. now apply E.
  Qed.

  Theorem atom_gives o defined : (forall ρ p, amount ρ p = explained ρ o -> holds ρ (defined p) = true) ->
    gives (atom o defined) (fun ρ p => amount ρ p = explained ρ o).
  Proof.
    intros H P. eapply sound_bind; [apply current_gives|intros k]. destruct (find_atom k o) eqn:E.
    - apply sound_done. intros ρ [_ F]. now apply (find_atom_sound k).
    - eapply sound_bind; [apply new_atom_gives|intros p]. eapply sound_bind; [apply sound_derive|intros ?; apply sound_done]; intuition.
  Qed.

  Theorem name_gives m : gives (name m) (fun ρ v => ground ρ v = denoted ρ m).
  Proof.
    intros P. eapply sound_bind; [apply current_gives|intros k].
    destruct (literal m) eqn:L; [|destruct (find_name k m) eqn:N; [|apply new_name_gives]]; apply sound_done; intros ρ [_ F].
    - destruct m; simpl in *; [destruct (Poly.as_constant p) eqn:E|destruct (Formula.as_truth f) eqn:E]; try easy; injection L as <-.
      + now rewrite (Poly.value_as_constant _ _ _ E).
      + now rewrite (Formula.holds_as_truth _ _ _ E).
    - apply position_found in N as ([A [n'|]] & N & E); [|easy]. apply meaning_eqb_eq in E as <-. apply (fits_meanings _ _ F _ _ _ N).
  Qed.
End Actions.

(** Goes past the first action, whose soundness is [lemma], and calls its result [x]. *)
Tactic Notation "after" uconstr(lemma) "as" simple_intropattern(x) := eapply sound_bind; [eapply lemma|intros x; cbv beta].
