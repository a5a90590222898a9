(** * Similarity is a transitive precongruence that preserves how a term ends *)

From Diacritic.Shift Require Export Compatibility.

Lemma similar_preserved : closed up_to any similar.
Proof. exact (similar_closed _ clauses_monotone _ _ up_to_monotone techniques_compatible). Qed.

Lemma similar_strongly : closed up_to strong similar.
Proof. apply closed_strongly, similar_preserved. Qed.

Lemma similar_steps t u s : similar t s -> t -->* u -> exists s', s -->* s' /\ similar u s'.
Proof.
  intros H Hrun. apply (star_simulated step similar) with (2 := Hrun) (3 := H).
  intros a b a' Hab%(similar_clauses _ clauses_monotone) Hstep. exact (answered _ _ _ _ _ Hab (step_form _ _ _ Hstep)).
Qed.

Lemma similar_run t u s f : similar t s -> t -->* u -> u has f -> answer similar similar u s f.
Proof.
  intros H Hrun. destruct (similar_steps _ _ _ H Hrun) as (s' & Hs & Hu%(similar_clauses _ clauses_monotone)).
  exact (answered _ _ _ _ _ (clauses_expand _ _ _ _ _ Hs Hu)).
Qed.

Theorem similar_adequate t s : similar t s -> (returns t -> returns s) /\ (gets_stuck t -> gets_stuck s).
Proof.
  intros H. split.
  - intros (v & Hrun & Hv). destruct (similar_run _ _ _ _ H Hrun (value_form _ _ Hv)) as (w & Hs & _ & Hw & _).
    now exists w.
  - intros (E & v & Hrun & HE & Hv).
    destruct (similar_run _ _ _ _ H Hrun (shifting_form _ _ _ HE Hv)) as (E' & w & Hs & (_ & Hw & _) & (_ & HE' & _)).
    now exists E', w.
Qed.

Definition composed (R : rel term) : rel term := fun t s => exists u, R t u /\ R u s.

(** The context in the middle has one innermost reset, so both tests split it alike. *)
Lemma on_contexts_composed R F G H : on_contexts R F G -> on_contexts R G H -> on_contexts (composed R) F H.
Proof.
  unfold composed. intros [E1 E2 (? & HE2 & ?) | E1 E2 O1 O2 (? & HE2 & ?) (? & _ & ?)] HGH%on_contexts_split.
  - rewrite at_reset_pure in HGH by exact HE2. destruct HGH as (_ & ? & ?). apply both_pure. repeat split; eauto.
  - rewrite at_reset_delimited in HGH by exact HE2. destruct HGH as (E3 & O3 & -> & (_ & ? & ?) & (_ & ? & ?)).
    apply both_delimited; repeat split; eauto.
Qed.

Theorem similar_transitive : transitive similar.
Proof.
  intros t u s Htu Hus. apply (coinduction clauses (composed similar)); [| now exists u].
  clear. intros t s (u & H%(similar_clauses _ clauses_monotone) & Hus). unfold composed.
  destruct H as [t t' u u' Hstep Hu Hrelated | v u w Hu (Hv & Hw & Hvw) | F x v u F' w Hu (Hv & Hw & Hvw) HF
                | E v u E' w Hu (Hv & Hw & Hvw) (HE & HE' & HEE') | t u Ht].
  - destruct (similar_steps _ _ _ Hus Hu) as (s' & Hs & H). apply (step_clause _ _ _ t' _ s'); eauto.
  - destruct (similar_run _ _ _ _ Hus Hu (value_form _ _ Hw)) as (w' & Hs & _ & Hw' & Htest).
    apply (value_clause _ _ _ _ _ Hs). repeat split; eauto.
  - destruct (on_contexts_own _ _ _ HF) as [_ Hown].
    destruct (similar_run _ _ _ _ Hus Hu (call_form _ _ _ _ Hown Hw)) as (G & w' & Hs & (_ & Hw' & Htest) & HG).
    apply (open_stuck_clause _ _ _ _ _ _ _ _ Hs); [repeat split; eauto | exact (on_contexts_composed _ _ _ _ HF HG)].
  - destruct (similar_run _ _ _ _ Hus Hu (shifting_form _ _ _ HE' Hw))
      as (G & w' & Hs & (_ & Hw' & Htest) & (_ & HG & Hcontexts)).
    apply (control_stuck_clause _ _ _ _ _ _ _ Hs); repeat split; eauto.
  - now apply foreign_clause.
Qed.

Lemma similar_subst sigma t s : values sigma -> similar t s -> similar (subst sigma t) (subst sigma s).
Proof.
  intros Hsigma H. apply (closed_subst similar_strongly); [exact H |].
  intros x. right. now apply (on_values_refl similar_strongly).
Qed.
