(** * The instances of a law, in a calculus without context variables *)

From Diacritic.Kernel Require Export Soundness.

Definition renames (sigma : substitution) := forall x, exists y, sigma x = Var y.

(** Variables are only renamed. Putting values for them is left to the technique [subst]. *)
Inductive instances (st : strategy) : family :=
| instances_inst theta gamma sigma :
    admissible st theta -> renames gamma -> renames sigma -> instances st (inst theta gamma sigma).

Lemma renames_var : renames Var.
Proof. intros x. eauto. Qed.

Lemma renames_renaming xi : renames (renaming xi).
Proof. intros x. now eexists. Qed.

Lemma renames_lifted sigma : renames sigma -> renames (lifted sigma).
Proof. intros H x. unfold lifted. destruct (H x) as [y ->]. now eexists. Qed.

Lemma renames_up sigma : renames sigma -> renames (up sigma).
Proof. intros H [| x]; [now eexists | now apply renames_lifted]. Qed.

Lemma renames_substitutable st sigma : renames sigma -> substitutable st sigma.
Proof. intros H x. destruct (H x) as [y ->]. now destruct st. Qed.

Lemma renames_values sigma : renames sigma -> values sigma.
Proof. exact (renames_substitutable ByValue sigma). Qed.

Global Hint Constructors instances : core.
Global Hint Resolve renames_var renames_renaming renames_lifted renames_up renames_substitutable renames_values : core.

Lemma renaming_always st Q xi kappa p :
  always (instances st) Q p -> always (instances st) Q (both (renamed xi kappa) p).
Proof.
  intros H f [theta gamma sigma Htheta Hgamma Hsigma]. cbn. unfold renamed. rewrite !inst_inst.
  apply H. constructor; [| auto | intros x; apply Hsigma].
  intros e. apply pure_inst; auto. repeat constructor.
Qed.

Definition interleave (even odd : substitution) : substitution :=
  fun x => if Nat.even x then even (Nat.div2 x) else odd (Nat.div2 x).

Lemma interleave_even even odd x : interleave even odd (2 * x) = even x.
Proof. unfold interleave. now rewrite Nat.even_mul, Nat.div2_double. Qed.

Lemma interleave_odd even odd x : interleave even odd (S (2 * x)) = odd x.
Proof. unfold interleave. now rewrite Nat.even_succ, Nat.odd_mul, Nat.div2_succ_double. Qed.

Section Substitutive.
  Variables (st : strategy) (Q : rel term).
  Hypothesis substitutive : forall sigma t s, substitutable st sigma -> Q t s -> Q (subst sigma t) (subst sigma s).

  (** The law's variables are first set apart from those of its unknowns. *)
  Lemma always_substituted p theta gamma sigma :
    always (instances st) Q p -> admissible st theta -> substitutable st gamma -> substitutable st sigma ->
    Q (inst theta gamma sigma (fst p)) (inst theta gamma sigma (snd p)).
  Proof.
    intros H Htheta Hgamma Hsigma.
    rewrite <- !(subst_of_inst theta _ (interleave gamma sigma)
                   (renaming (fun x => 2 * x)) (renaming (fun x => S (2 * x)))
                   gamma sigma (interleave_even _ _) (interleave_odd _ _)).
    apply substitutive; [| apply H; auto]. intros x. unfold interleave. destruct (Nat.even x); auto.
  Qed.

  Lemma instance_always i p :
    is_sorted st i = true -> always (instances st) Q p -> always (instances st) Q (both (instantiate i) p).
  Proof.
    intros (Hvariables & Hcontexts & _)%is_sorted_spec H f [theta gamma sigma Htheta Hgamma Hsigma].
    cbn. unfold instantiate. rewrite !inst_inst. apply always_substituted; [exact H | | auto |].
    - intros e. apply pure_inst; auto.
    - intros x. apply substitutes_inst; auto.
  Qed.
End Substitutive.

(** ** Tests with a fresh variable *)

Lemma always_under st Q p theta gamma sigma :
  always (instances st) Q p -> admissible st theta -> renames gamma -> renames sigma ->
  Q (inst theta (lifted gamma) (up sigma) (fst p)) (inst theta (lifted gamma) (up sigma) (snd p)).
Proof. intros H Htheta Hgamma Hsigma. apply H. auto. Qed.

Definition tested (test : term -> term) (Q : rel term) : rel term := fun v w => Q (test v) (test w).

Lemma always_applied st Q v w :
  always (instances st) Q (applied v, applied w) -> always (instances st) (tested applied Q) (v, w).
Proof.
  intros H f []. unfold tested. cbn [fst snd]. rewrite <- !inst_applied. now apply (always_under st Q _ _ _ _ H).
Qed.

Lemma always_plugged st Q F G theta gamma sigma :
  always (instances st) Q (plugged F, plugged G) -> admissible st theta -> renames gamma -> renames sigma ->
  Q (plugged (inst_context theta gamma sigma F)) (plugged (inst_context theta gamma sigma G)).
Proof. intros H. rewrite <- !inst_plugged. apply (always_under st Q _ _ _ _ H). Qed.
