(** * What the checker's answers mean in [handlers] *)

From Diacritic.Handlers Require Export Equivalence Checker.

Definition is_written (p : pair) : bool := is_own (fst p) && is_own (snd p).

(** In every instance of the claim, each side approximates the other. *)
Definition holds (p : pair) := is_written p = true /\ always (instances ByValue) alike p.

Definition accepts (lemmas : list pair) (pf : proof) : bool := is_written (claimed pf) && check calculus lemmas pf.

Theorem accepted lemmas pf : Forall holds lemmas -> accepts lemmas pf = true -> holds (claimed pf).
Proof. exact (written_sound _ _ _ _ _ _ calculus_sound is_written lemmas pf). Qed.

Theorem sound p : holds p ->
  forall ts Es, Forall S.pure Es -> S.equivalent (read ts Es 0 (fst p)) (read ts Es 0 (snd p)).
Proof.
  intros [[Ht Hs]%andb_prop H] ts Es HEs%(reading_admissible ts).
  apply alike_equivalent. rewrite !embed_read by assumption. apply H. auto.
Qed.

(** The equivalence is not trivial. *)
Theorem I_and_Omega_differ :
  let delta := S.Lam (S.App (S.Var 0) (S.Var 0)) in ~ S.equivalent (S.Lam (S.Var 0)) (S.App delta delta).
Proof. now apply (separated (Separation (Lam (Var 0)) 0 (Ends 1, Loops (Cycle 0 1)))). Qed.
