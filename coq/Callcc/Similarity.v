(** * Similarity is transitive, is preserved by every technique, and preserves termination *)

From Diacritic.Callcc Require Export Compatibility.

Lemma similar_preserved : closed up_to any similar.
Proof. exact (similar_closed _ clauses_monotone _ _ up_to_monotone techniques_compatible). Qed.

Lemma similar_strongly : closed up_to strong similar.
Proof. apply closed_strongly, similar_preserved. Qed.

Lemma similar_run p p' q : similar p q -> p -->* p' -> exists q', q -->* q' /\ similar p' q'.
Proof.
  intros H Hrun. apply (star_simulated step similar) with (2 := Hrun) (3 := H).
  intros a b a' Hab%(similar_clauses _ clauses_monotone). eapply step_answered, Hab.
Qed.

Lemma similar_answers p p' q : similar p q -> p -->* p' -> clauses similar similar p' q.
Proof.
  intros H Hrun. destruct (similar_run _ _ _ H Hrun) as (q' & Hq & Hsimilar).
  now apply (clauses_expand _ _ _ _ _ Hq), (similar_clauses _ clauses_monotone).
Qed.

Theorem similar_adequate p q v :
  similar p q -> p -->* Abort None v -> value v -> exists w, q -->* Abort None w /\ value w.
Proof.
  intros H Hrun Hv. destruct (value_answered _ _ _ _ _ (similar_answers _ _ _ H Hrun) Hv) as (w & Hq & Hw & _). eauto.
Qed.

Theorem similar_transitive : transitive similar.
Proof.
  intros p r q Hpr Hrq. apply (coinduction clauses (fun p q => exists r, similar p r /\ similar r q)); [| eauto].
  clear. intros p q (r & H%(similar_clauses _ clauses_monotone) & Hrq).
  destruct H as [p p' r r' Hstep Hr | v r w Hr Hv Hw | c v r w Hr (Hv & Hw & Hvw)
                | F x v r F' w Hr (Hv & Hw & Hvw) (HF & HF' & HFF') |].
  - destruct (similar_run _ _ _ Hrq Hr) as (q' & Hq & Hsimilar). apply (step_clause _ _ _ p' _ q'); eauto.
  - destruct (similar_adequate _ _ _ Hrq Hr Hw) as (u & Hq & Hu). now apply (value_clause _ _ _ _ u).
  - destruct (value_answered _ _ _ _ _ (similar_answers _ _ _ Hrq Hr) Hw) as (u & Hq & Hu & (_ & _ & Hwu)); [easy |].
    apply (context_stuck_clause _ _ _ _ _ _ Hq). repeat split; auto. intros d. eauto.
  - destruct (call_answered _ _ _ _ _ _ (similar_answers _ _ _ Hrq Hr) HF' Hw)
      as (G & u & Hq & (_ & Hu & Hwu) & (_ & HG & HF'G)).
    apply (open_stuck_clause _ _ _ _ _ _ _ _ Hq); repeat split; eauto. intros d. eauto.
  - now apply foreign_clause.
Qed.
