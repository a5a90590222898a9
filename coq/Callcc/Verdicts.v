(** * What the checker's answers mean in [callcc] *)

From Diacritic.Callcc Require Export Equivalence Checker.

Definition is_written (p : pair) : bool :=
  (is_program (fst p) && is_program (snd p)) && (is_own (fst p) && is_own (snd p)).

(** Every instance of the claim is bisimilar. *)
Definition holds (p : pair) := is_written p = true /\ surely bisimilar p.

Definition accepts (lemmas : list pair) (pf : proof) : bool := is_written (claimed pf) && check calculus lemmas pf.

Theorem accepted lemmas pf : Forall holds lemmas -> accepts lemmas pf = true -> holds (claimed pf).
Proof. exact (written_sound _ _ _ _ _ _ calculus_sound is_written lemmas pf). Qed.

(** A claim about programs: [abort(c[t]) ≃ abort(d[s])], for all evaluation contexts [c] and [d]. *)
Theorem sound p : holds p ->
  forall ts Es, Forall S.pure Es -> S.equivalent (read ts Es 0 (fst p)) (read ts Es 0 (snd p)).
Proof.
  destruct p as [p q]. intros [[[Hp Hq]%andb_prop [Hown Hown']%andb_prop]%andb_prop [H H']%surely_bisimilar] ts Es.
  apply law_equivalent; auto using programs_law.
Qed.

(** A claim about terms, which stands for [c[t] ~ c[s]] with a fresh [c]. *)
Theorem sound_terms c t s : holds (Abort (Some c) t, Abort (Some c) s) -> is_fresh c t s = true ->
  forall ts Es, Forall S.pure Es -> S.equivalent (read ts Es 0 t) (read ts Es 0 s).
Proof.
  intros [[_ [Ht Hs]%andb_prop]%andb_prop [H H']%surely_bisimilar] Hfresh ts Es.
  apply (law_equivalent t s ts Es Ht Hs); apply (terms_law c); try assumption. now rewrite is_fresh_sym.
Qed.

(** The equivalence is not trivial. *)
Theorem I_and_Omega_differ :
  let delta := S.Lam (S.App (S.Var 0) (S.Var 0)) in ~ S.equivalent (S.Lam (S.Var 0)) (S.App delta delta).
Proof. now apply (separated (Separation (Lam (Var 0)) 0 (Ends 1, Loops (Cycle 0 1)))). Qed.
