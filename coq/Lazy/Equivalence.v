(** * Termination in [lazy], as the statement has it and on the kernel's terms *)

From Coq Require Import Relations.
From Diacritic.Lazy Require Statement.
From Diacritic.ByName Require Export Equivalence.

Module S := Statement.
Include Contextual Statement.

Lemma embed_terminates t : S.terminates t <-> exists body, embed t -->* Lam body.
Proof.
  split; intros [body H].
  - exists (embed body). change (embed t -->* embed (S.Lam body)).
    induction H as [| a b c [E a' s] _ IH]; [constructor | exact (star_step _ _ _ _ (embed_beta _ _ _) IH)].
  - remember (embed t) as a eqn:Ha. remember (Lam body) as w eqn:Hw. revert t Ha.
    induction H as [| a b w Hstep _ IH]; intros t0 ->.
    + destruct t0; try easy. eexists. constructor.
    + apply weak_step_embedded in Hstep as (E & inner & s & -> & Hb). destruct (IH Hw _ Hb) as [result Hrun].
      exists result. econstructor; [constructor | exact Hrun].
Qed.

Lemma adequate t s : similar Lazy (embed t) (embed s) -> S.terminates t -> S.terminates s.
Proof. rewrite !embed_terminates. intros H [body Hrun]. exact (lazy_adequate _ _ _ H Hrun). Qed.

Definition refutes : separation -> S.term -> S.term -> bool := refutes_in Lazy.

Theorem separated e t s : refutes e t s = true -> ~ S.equivalent t s.
Proof.
  apply separated_in.
  - intros a body f [] _ Hrun%(star_map _ weak_step (fun t => t)); [| now intros ? ? []].
    apply embed_terminates. eexists. exact Hrun.
  - intros a [body Hrun]%embed_terminates. apply (ends_before_run _ _ _ 0 Hrun). auto.
Qed.
