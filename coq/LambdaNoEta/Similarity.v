(** * Similarity is a transitive precongruence that preserves termination *)

From Diacritic.LambdaNoEta Require Export Compatibility.

Lemma similar_preserved : closed up_to any similar.
Proof. exact (similar_closed _ active_monotone _ _ up_to_monotone techniques_compatible). Qed.

Lemma similar_unfold : similar ⊆ clauses similar.
Proof. exact (similar_clauses _ active_monotone). Qed.

Lemma similar_run t u s : similar t s -> t -->* u -> exists s', s -->* s' /\ similar u s'.
Proof.
  intros H Hrun. apply (star_simulated step similar) with (2 := Hrun) (3 := H).
  intros a b a' Hab%similar_unfold. apply step_answered, Hab.
Qed.

Theorem similar_adequate t s v : similar t s -> t -->* v -> value v -> exists w, s -->* w /\ value w.
Proof.
  intros H Hrun Hv. destruct (similar_run _ _ _ H Hrun) as (s' & Hs & Hclauses%similar_unfold).
  destruct (value_answered _ _ _ Hclauses Hv) as (w & Hw & [_ Hvalue]%alike_values). eauto using star_trans.
Qed.

Definition twice (R : rel term) : rel term := fun t s => exists u, R t u /\ R u s.

Lemma alike_twice R v u w : alike R v u -> alike R u w -> alike (twice R) v w.
Proof.
  intros [a Ha | t s Hts] H; inversion H; subst; try easy; [now constructor |].
  apply alike_lam. now exists s.
Qed.

Theorem similar_transitive : transitive similar.
Proof.
  intros t u s Htu Hus. apply (coinduction active (twice similar)); [| now exists u].
  clear. intros t s (u & H%similar_unfold & Hus).
  destruct H as [t t' u u' Hstep Hu Hrelated | v u w Hu Hvw | E x v u E' w Hu (Hv & Hw & Hvw) (HE & HE' & HEE') |].
  - destruct (similar_run _ _ _ Hus Hu) as (s' & Hs & H). apply (step_clause _ _ _ _ _ Hstep Hs). now exists u'.
  - destruct (similar_run _ _ _ Hus Hu) as (s' & Hs & H%similar_unfold). destruct (alike_values _ _ _ Hvw) as [_ Hw].
    destruct (value_answered _ _ _ H Hw) as (w' & Hrun & Hww').
    apply (value_clause _ _ _ w'); eauto using star_trans, alike_twice.
  - destruct (similar_run _ _ _ Hus Hu) as (s' & Hs & H%similar_unfold).
    destruct (call_answered _ _ _ _ _ H HE' Hw) as (F & w' & Hrun & (_ & Hw' & Htest) & (_ & HF & Hcontexts)).
    apply (open_stuck_clause _ _ _ _ _ _ _ (star_trans _ _ _ _ Hs Hrun)); repeat split; unfold twice; eauto.
  - now apply foreign_clause.
Qed.

Lemma similar_subst sigma t s : values sigma -> similar t s -> similar (subst sigma t) (subst sigma s).
Proof.
  intros Hsigma H. apply (closed_subst similar_preserved); [exact H |].
  intros x. right. now apply (on_values_refl similar_preserved).
Qed.
