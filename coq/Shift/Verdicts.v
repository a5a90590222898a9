(** * What the checker's answers mean in [shift] *)

From Diacritic.Shift Require Export Equivalence Checker.

Definition is_written (p : pair) : bool := is_own (fst p) && is_own (snd p).

(** Every instance of the claim is bisimilar. *)
Definition holds (p : pair) := is_written p = true /\ always (instances ByValue) bisimilar p.

Definition accepts (lemmas : list pair) (pf : proof) : bool := is_written (claimed pf) && check calculus lemmas pf.

Theorem accepted lemmas pf : Forall holds lemmas -> accepts lemmas pf = true -> holds (claimed pf).
Proof. exact (written_sound _ _ _ _ _ _ calculus_sound is_written lemmas pf). Qed.

Theorem sound p : holds p ->
  forall ts Es, Forall S.pure Es -> S.equivalent (read ts Es 0 (fst p)) (read ts Es 0 (snd p)).
Proof.
  intros [[Ht Hs]%andb_prop H] ts Es HEs%(reading_admissible ts).
  apply bisimilar_equivalent. rewrite !embed_read by assumption. apply H. auto.
Qed.

(** The equivalence is not trivial: it tells the three ways to end apart. *)
Theorem I_Omega_and_shift_differ :
  let I := S.Lam (S.Var 0) in
  let delta := S.Lam (S.App (S.Var 0) (S.Var 0)) in
  let Omega := S.App delta delta in
  let stuck := S.App S.Shift I in
  ~ S.equivalent I Omega /\ ~ S.equivalent I stuck /\ ~ S.equivalent stuck Omega.
Proof.
  repeat split.
  - now apply (separated (Separation (Lam (Var 0)) 0 (Ends 1, Loops (Cycle 0 1)))).
  - now apply (separated (Separation (Lam (Var 0)) 0 (Ends 1, Ends 0))).
  - now apply (separated (Separation (Lam (Var 0)) 0 (Ends 0, Loops (Cycle 0 1)))).
Qed.
