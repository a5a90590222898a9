(** * What the checker's answers mean in [lambda] *)

From Diacritic.Lambda Require Export Equivalence Checker.

Definition is_written (p : pair) : bool := is_own (fst p) && is_own (snd p).

(** Every instance of the claim is bisimilar. *)
Definition holds (p : pair) := is_written p = true /\ always (instances ByValue) bisimilar p.

Definition accepts (lemmas : list pair) (pf : proof) : bool := is_written (claimed pf) && check calculus lemmas pf.

Theorem accepted lemmas pf : Forall holds lemmas -> accepts lemmas pf = true -> holds (claimed pf).
Proof. exact (written_sound _ _ _ _ _ _ calculus_sound is_written lemmas pf). Qed.

Theorem sound p : holds p ->
  forall ts Es, Forall S.pure Es -> S.equivalent (read ts Es 0 (fst p)) (read ts Es 0 (snd p)).
Proof.
  intros [Hwritten H] ts Es.
  exact (instances_equivalent similar (closed_refl similar_strongly) similar_lam (closed_app similar_preserved)
           similar_adequate p ts Es Hwritten H).
Qed.

(** The equivalence is not trivial. *)
Theorem I_and_Omega_differ :
  let delta := S.Lam (S.App (S.Var 0) (S.Var 0)) in ~ S.equivalent (S.Lam (S.Var 0)) (S.App delta delta).
Proof. now apply (separated (Separation (Lam (Var 0)) 0 (Ends 1, Loops (Cycle 0 1)))). Qed.
