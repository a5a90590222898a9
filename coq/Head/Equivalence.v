(** * Termination in [head], as the statement has it and on the kernel's terms *)

From Coq Require Import Relations.
From Diacritic.Head Require Statement.
From Diacritic.ByName Require Export Equivalence.

Module S := Statement.
Include Contextual Statement.

Lemma embed_step t u : S.step t u -> step Head (embed t) (embed u).
Proof. induction 1; [apply weakly, embed_beta | now apply under_binder]. Qed.

Lemma terminates_ends t : S.terminates t -> exists n, ends_in Head n (embed t).
Proof.
  intros (h & Hrun & Hh). induction Hrun as [h | t u h Hstep%embed_step _ IH].
  - exists 0. induction Hh as [E y |]; [apply (ends_neutral _ _ y), embed_neutral; constructor | now apply ends_inside].
  - destruct (IH Hh) as [n Hn]. eauto using ends_before_step.
Qed.

Lemma terminates_lam t : S.terminates t -> S.terminates (S.Lam t).
Proof.
  intros (h & Hrun & Hh). exists (S.Lam h). split; [clear Hh | now constructor].
  induction Hrun; econstructor; eauto using S.under_binder.
Qed.

Lemma ends_terminates n a : ends_in Head n a -> forall t, a = embed t -> S.terminates t.
Proof.
  induction 1 as [n a b Hstep _ IH | n x a Hn | n a [=] | n a _ IH]; intros t Ha.
  - subst a. apply weak_step_embedded in Hstep as (E & body & s & -> & Hb). destruct (IH _ Hb) as (h & Hrun & Hh).
    exists h. split; [econstructor; [constructor | exact Hrun] | exact Hh].
  - subst a. apply neutral_embedded in Hn as [E ->]. eexists. split; constructor.
  - destruct t; try easy. injection Ha as Ha. auto using terminates_lam.
Qed.

Lemma adequate t s : similar Head (embed t) (embed s) -> S.terminates t -> S.terminates s.
Proof. intros H [n Ht]%terminates_ends. destruct (head_adequate _ _ Ht _ H). eauto using ends_terminates. Qed.

Lemma run_terminates t h k : star (step Head) (embed t) h -> head_normal k h -> S.terminates t.
Proof.
  intros Hrun Hh. enough (exists n, ends_in Head n (embed t)) as [n Hn] by eauto using ends_terminates.
  induction Hrun as [| a b h Hstep _ IH]; [exists 0 | destruct (IH Hh)]; eauto using head_normal_ends, ends_before_step.
Qed.

Definition refutes : separation -> S.term -> S.term -> bool := refutes_in Head.

Theorem separated e t s : refutes e t s = true -> ~ S.equivalent t s.
Proof.
  apply separated_in; [| exact terminates_ends].
  intros a body f Hf [k Hk]%next_head_normal Hrun. exact (run_terminates _ _ k Hrun (head_normal_instance _ _ Hk f Hf)).
Qed.
