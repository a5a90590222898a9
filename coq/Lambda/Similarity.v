(** * Similarity is a transitive precongruence that preserves termination *)

From Diacritic.Lambda Require Export Compatibility.

Lemma similar_preserved : closed up_to any similar.
Proof. exact (similar_closed _ clauses_monotone _ _ up_to_monotone techniques_compatible). Qed.

Lemma similar_strongly : closed up_to strong similar.
Proof. apply closed_strongly, similar_preserved. Qed.

Lemma similar_run t u s : similar t s -> t -->* u -> exists s', s -->* s' /\ clauses similar similar u s'.
Proof.
  intros H Hrun. destruct (star_simulated step similar) with (2 := Hrun) (3 := H) as (s' & Hs & Hu).
  - intros a b a' Hab%(similar_clauses _ clauses_monotone). eapply step_answered, Hab.
  - exists s'. split; [exact Hs | now apply (similar_clauses _ clauses_monotone)].
Qed.

Theorem similar_adequate t s v : similar t s -> t -->* v -> value v -> exists w, s -->* w /\ value w.
Proof.
  intros H Hrun Hv. destruct (similar_run _ _ _ H Hrun) as (s' & Hs & Hclauses).
  destruct (value_answered _ _ _ _ Hclauses Hv) as (w & Hw & _ & ? & _). eauto using star_trans.
Qed.

Theorem similar_transitive : transitive similar.
Proof.
  intros t u s Htu Hus. apply (coinduction clauses (fun t s => exists u, similar t u /\ similar u s)); [| eauto].
  clear. intros t s (u & H%(similar_clauses _ clauses_monotone) & Hus).
  destruct H as [t t' u u' Hstep Hu Hrelated | v u w Hu (Hv & Hw & Hvw)
    | E x v u E' w Hu (Hv & Hw & Hvw) (HE & HE' & HEE') |];
    [destruct (similar_run _ _ _ Hus Hu) as (s' & Hs & H); apply (clauses_expand _ _ _ _ _ Hs) ..
    | now apply foreign_clause].
  - apply (step_clause _ _ _ t' _ s'); auto. exists u'. split; [exact Hrelated |].
    apply (coinduction clauses (clauses similar similar)); [| exact H].
    apply clauses_monotone; apply (similar_clauses _ clauses_monotone).
  - destruct (value_answered _ _ _ _ H Hw) as (w' & Hrun & _ & Hw' & Htest).
    apply (value_clause _ _ _ _ _ Hrun). repeat split; eauto.
  - destruct (call_answered _ _ _ _ _ _ H HE' Hw) as (F & w' & Hrun & (_ & Hw' & Htest) & (_ & HF & Hcontexts)).
    apply (open_stuck_clause _ _ _ _ _ _ _ _ Hrun); repeat split; eauto.
Qed.

Lemma similar_lam t s : similar t s -> similar (Lam t) (Lam s).
Proof. intros H. apply (similar_preserved Abstraction I). now constructor. Qed.

Lemma similar_subst sigma t s : values sigma -> similar t s -> similar (subst sigma t) (subst sigma s).
Proof.
  intros Hsigma H. apply (closed_subst similar_strongly); [exact H |].
  intros x. right. now apply (on_values_refl similar_strongly).
Qed.
