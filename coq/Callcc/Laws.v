(** * The instances of a law about programs *)

From Diacritic.Callcc Require Export Bisimulation.

Definition renames_contexts (theta : valuation) := forall c, exists d, programs theta c = named d.

(** Variables and context variables are only renamed. The rest is left to the techniques [subst] and [substc]. *)
Inductive program_instances : family :=
| program_instance theta gamma sigma :
    admissible ByValue theta -> renames_contexts theta -> renames gamma -> renames sigma ->
    program_instances (inst theta gamma sigma).

Notation surely := (always program_instances).

Lemma renames_sorted theta : admissible ByValue theta -> renames_contexts theta -> sorted theta.
Proof. intros Htheta H. split; [exact Htheta |]. intros c. now destruct (H c) as [d ->]. Qed.

Global Hint Constructors program_instances : core.
Global Hint Resolve renames_sorted : core.

Lemma keeping_admissible theta gamma sigma kappa :
  admissible ByValue theta -> renames gamma -> renames sigma ->
  admissible ByValue (compose theta gamma sigma (keeping kappa)).
Proof. intros Htheta Hgamma Hsigma e. apply pure_inst; auto. repeat constructor. Qed.

Lemma renaming_surely Q xi kappa p : surely Q p -> surely Q (both (renamed xi kappa) p).
Proof.
  intros H f [theta gamma sigma Htheta Hprograms Hgamma Hsigma]. cbn. unfold renamed. rewrite !inst_inst.
  apply H. constructor; [now apply (keeping_admissible _ _ _ named) | | auto | intros x; apply Hsigma].
  intros c. cbn. destruct (Hprograms (kappa c)) as [d ->]. now exists d.
Qed.

(** ** Tests with a fresh variable, or a fresh context variable *)

Definition term_test (p : pair) : pair := both (Abort (Some (fresh (fst p) (snd p)))) p.
Definition value_test (v w : term) : pair := term_test (applied v, applied w).

Lemma surely_fresh Q c t s :
  is_fresh c t s = true -> surely Q (Abort (Some c) t, Abort (Some c) s) -> surely (on_terms Q) (t, s).
Proof.
  intros Hfresh H f [theta gamma sigma Htheta Hprograms Hgamma Hsigma] d.
  specialize (H (inst (with_programs theta (update (programs theta) c (named d))) gamma sigma)). cbn [fst snd] in H.
  rewrite (inst_fresh _ _ _ _ _ t s), (inst_fresh _ _ _ _ _ s t) in H by now rewrite ?(is_fresh_sym c s t).
  apply H. constructor; auto. intros e. cbn. unfold update. destruct (c =? e); eauto.
Qed.

Lemma surely_terms Q t s : surely Q (term_test (t, s)) -> surely (on_terms Q) (t, s).
Proof. apply surely_fresh, fresh_is_fresh. Qed.

Lemma surely_values Q v w : value v -> value w -> surely Q (value_test v w) -> surely (on_values Q) (v, w).
Proof.
  intros Hv Hw H%surely_terms f []. repeat split; cbn [fst snd]; auto. rewrite <- !inst_applied. apply H. auto.
Qed.

Lemma surely_contexts Q F G theta gamma sigma :
  is_pattern F -> is_pattern G -> surely Q (filled F, filled G) ->
  admissible ByValue theta -> renames_contexts theta -> renames gamma -> renames sigma ->
  on_contexts Q (inst_around theta gamma sigma F) (inst_around theta gamma sigma G).
Proof.
  intros HF HG H Htheta Hprograms Hgamma Hsigma. repeat split; auto using evaluates_inst.
  rewrite <- !inst_filled. apply H. auto.
Qed.

(** ** Setting a law's context variables apart from those of its unknowns

    The law's are made odd and the unknowns' even, so that a context substitution can tell them apart. *)

Definition evens : context_substitution := fun c => named (2 * c).

Definition apart (theta : valuation) : valuation := {|
  terms u n := substc evens (terms theta u n);
  contexts e := inst_context (keeping evens) Var Var (contexts theta e);
  programs c := named (S (2 * c)) |}.

Definition reunite (kappa : context_substitution) : context_substitution :=
  fun c => if Nat.even c then named (Nat.div2 c) else kappa (Nat.div2 c).

Lemma reunite_even kappa c : reunite kappa (2 * c) = named c.
Proof. unfold reunite. now rewrite Nat.even_mul, Nat.div2_double. Qed.

Lemma reunite_odd kappa c : reunite kappa (S (2 * c)) = kappa c.
Proof. unfold reunite. now rewrite Nat.even_succ, Nat.odd_mul, Nat.div2_succ_double. Qed.

Lemma reunite_evens kappa t : forall gamma sigma gamma' sigma' tau,
  (forall x, inst (keeping (reunite kappa)) gamma sigma (sigma' x) = tau x) ->
  inst (keeping (reunite kappa)) gamma sigma (inst (keeping evens) gamma' sigma' t) = subst tau t.
Proof.
  induction t as [| | | | | | [c |] | | | |] using term_induction; intros; rewrite ?keeping_unknown;
    cbn -[Nat.mul]; rewrite ?reunite_even; cbn; auto; f_equal; try memberwise; auto using up_inst.
Qed.

Lemma iter_up_var n : forall x, Nat.iter n up Var x = Var x.
Proof. induction n as [| n IH]; intros [| x]; try reflexivity. exact (f_equal lift (IH x)). Qed.

Lemma inst_apart theta kappa gamma sigma t : admissible ByValue theta -> renames gamma -> renames sigma ->
  inst (with_programs theta kappa) gamma sigma t
  = substc (fun c => subst_around gamma (reunite kappa c)) (inst (apart theta) gamma sigma t).
Proof.
  intros Htheta Hgamma Hsigma.
  assert (Hfixed : forall tau, renames tau -> forall x, inst (keeping (reunite kappa)) gamma Var (tau x) = tau x).
  { intros tau Htau x. now destruct (Htau x) as [y ->]. }
  rewrite <- keeping_substc, (inst_of_inst _ Var Var _ t gamma gamma Var gamma sigma sigma); cbn [subst]; auto.
  symmetry. apply inst_valuation_ext; cbn [compose apart with_programs terms contexts programs].
  - intros u n. unfold substc. rewrite (reunite_evens _ _ _ _ _ _ Var); [apply subst_var | apply iter_up_var].
  - intros e. induction (Htheta e) as [| f E Hf _ IH]; [reflexivity |].
    destruct f; try easy; cbn; rewrite (reunite_evens _ _ _ _ _ _ Var), subst_var by reflexivity; now f_equal.
  - apply Forall_forall. intros c _. cbn -[Nat.mul]. rewrite reunite_odd. apply subst_around_var.
Qed.

Section FreelyClosed.
  Context {Q : rel term}.
  Hypothesis HQ : closed up_to any Q.
  Let HQs := closed_strongly up_to strong Q HQ.

  Lemma surely_substc p theta kappa kappa' gamma sigma :
    surely Q p -> admissible ByValue theta -> renames gamma -> renames sigma ->
    on_context_substitutions Q kappa kappa' ->
    Q (inst (with_programs theta kappa) gamma sigma (fst p)) (inst (with_programs theta kappa') gamma sigma (snd p)).
  Proof.
    intros H Htheta Hgamma Hsigma Hkappa. rewrite !inst_apart by assumption. apply (closed_substc HQ).
    - apply H. constructor; auto; [| intros c; now eexists].
      intros e. apply (evaluates_substc evens (None, contexts theta e)); [intros c; constructor | apply Htheta].
    - intros c. apply (on_contexts_subst HQs); [| intros x; left; destruct (Hgamma x); eauto].
      unfold reunite. destruct (Nat.even c); [now apply (on_contexts_refl HQs) | apply Hkappa].
  Qed.

  (** A law holds with any values for its variables, and any program contexts for its context variables. *)
  Lemma surely_substituted p theta gamma sigma :
    surely Q p -> sorted theta -> values gamma -> values sigma ->
    Q (inst theta gamma sigma (fst p)) (inst theta gamma sigma (snd p)).
  Proof.
    intros H [Htheta Hprograms] Hgamma Hsigma.
    rewrite <- !(subst_of_inst theta _ (interleave gamma sigma) (renaming (fun x => 2 * x))
                   (renaming (fun x => S (2 * x))) gamma sigma (interleave_even _ _) (interleave_odd _ _)).
    apply (closed_subst HQs).
    - replace theta with (with_programs theta (programs theta)) by now destruct theta.
      apply surely_substc; auto. now apply (on_context_substitutions_refl HQs).
    - intros x. right. apply (on_values_refl HQs). unfold interleave. now destruct (Nat.even x).
  Qed.

  Lemma instance_surely i p : is_sorted ByValue i = true -> surely Q p -> surely Q (both (instantiate i) p).
  Proof.
    intros (Hvariables & Hcontexts & Hprograms)%is_sorted_spec H f [theta gamma sigma].
    cbn. unfold instantiate. rewrite !inst_inst. apply surely_substituted; [exact H | split | auto |].
    - intros e. apply pure_inst; auto.
    - intros c. apply (evaluates_inst theta gamma sigma (programs (valuation_of i) c)); auto. apply Hprograms.
    - intros x. apply value_inst; [auto | apply Hvariables].
  Qed.

  (** [p{F/c} ~ q{F'/c}] from [p ~ q] and [F[x] ~ F'[x]]. *)
  Lemma surely_replaced c F F' p q :
    is_pattern F -> is_pattern F' -> surely Q (p, q) -> surely Q (filled F, filled F') ->
    surely Q (substc (update named c F) p, substc (update named c F') q).
  Proof.
    intros HF HF' H Htest f [theta gamma sigma Htheta Hprograms Hgamma Hsigma].
    cbn [fst snd]. unfold substc. rewrite !inst_inst.
    apply (surely_substc (p, q) (compose theta gamma sigma (keeping named))
             (fun d => inst_around theta gamma sigma (update named c F d))
             (fun d => inst_around theta gamma sigma (update named c F' d))); auto using keeping_admissible.
    intros d. unfold update. destruct (c =? d); [now apply surely_contexts |].
    apply (on_contexts_refl HQs), evaluates_inst; auto. constructor.
  Qed.
End FreelyClosed.
