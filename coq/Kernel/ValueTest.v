(** * The value test [v x R w x], which [lambda], [shift] and [handlers] share *)

From Diacritic.Theory Require Import Diacritical.
From Diacritic.Kernel Require Import Context.

Definition on_values (R : rel term) (v w : term) := value v /\ value w /\ R (applied v) (applied w).

(** Each variable is renamed alike, or replaced by values that pass the test. *)
Definition on_substitutions (R : rel term) (sigma tau : substitution) :=
  forall x, (exists y, sigma x = Var y /\ tau x = Var y) \/ on_values R (sigma x) (tau x).

Lemma on_values_monotone R S v w : R ⊆ S -> on_values R v w -> on_values S v w.
Proof. unfold on_values. intuition. Qed.

Lemma on_substitutions_monotone R S sigma tau : R ⊆ S -> on_substitutions R sigma tau -> on_substitutions S sigma tau.
Proof. intros HR H x. destruct (H x); eauto using on_values_monotone. Qed.

Lemma on_substitutions_mirror R sigma tau :
  on_substitutions R sigma tau -> on_substitutions (fun t s => R s t) tau sigma.
Proof. intros H x. destruct (H x) as [(y & ? & ?) | (? & ? & ?)]; [left; eauto | right; now repeat split]. Qed.

Lemma on_substitutions_values R sigma tau : on_substitutions R sigma tau -> values sigma /\ values tau.
Proof. intros H. split; intros x; now destruct (H x) as [(y & Hl & Hr) | (? & ? & _)]; rewrite ?Hl, ?Hr. Qed.

Lemma on_substitutions_renaming R xi : on_substitutions R (renaming xi) (renaming xi).
Proof. intros x. left. now exists (xi x). Qed.

Lemma on_substitutions_extend R v w sigma tau :
  on_values R v w -> on_substitutions R sigma tau -> on_substitutions R (v .: sigma) (w .: tau).
Proof. intros H Hsigma [| x]; [now right | apply Hsigma]. Qed.

Lemma on_substitutions_open R v w : on_values R v w -> on_substitutions R (v .: Var) (w .: Var).
Proof. intros H. apply on_substitutions_extend; [exact H | apply (on_substitutions_renaming R (fun x => x))]. Qed.

(** ** In a relation that the technique [subst] preserves *)

Section Substitutive.
  Context {S : rel term}.
  Hypothesis closed_subst :
    forall t s sigma tau, S t s -> on_substitutions S sigma tau -> S (subst sigma t) (subst tau s).

  Lemma on_values_lift v w : on_values S v w -> on_values S (lift v) (lift w).
  Proof.
    intros (Hv & Hw & H). repeat split; auto. rewrite !lift_subst, <- !subst_applied. apply closed_subst; [exact H |].
    intros [| x]; left; now eexists.
  Qed.

  Lemma on_substitutions_up sigma tau : on_substitutions S sigma tau -> on_substitutions S (up sigma) (up tau).
  Proof.
    intros H [| x]; [left; now exists 0 |]. cbn. unfold lifted.
    destruct (H x) as [(y & -> & ->) | Hx]; [left; now eexists | right; now apply on_values_lift].
  Qed.

  Lemma on_values_subst v w sigma tau :
    on_values S v w -> on_substitutions S sigma tau -> on_values S (subst sigma v) (subst tau w).
  Proof.
    intros (Hv & Hw & H) Hsigma. destruct (on_substitutions_values _ _ _ Hsigma). repeat split; auto.
    rewrite <- !subst_applied. auto using on_substitutions_up.
  Qed.
End Substitutive.
