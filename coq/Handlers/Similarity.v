(** * Similarity is approximation, so that is a precongruence *)

From Diacritic.Handlers Require Export Compatibility.

Notation similar := (similar clauses).

Lemma similar_preserved : closed up_to any similar.
Proof. exact (similar_closed _ clauses_monotone _ _ up_to_monotone techniques_compatible). Qed.

Lemma similar_strongly : closed up_to strong similar.
Proof. apply closed_strongly, similar_preserved. Qed.

Lemma halts_as s' s o : s' ⊑ s -> halts s' o -> halts s o.
Proof. intros H. apply (everywhere_here _ _ _ H). Qed.

(** Either the operation is observed, or one fewer is left to perform. *)
Lemma raising_adequate n t s o :
  (forall m t s, m < n -> similar t s -> ends m t o -> halts s o) -> raising similar t s -> ends n t o -> halts s o.
Proof.
  intros IH [? t1 t2 ? s' Ht Hperforms Hs H | ? ? F F' l v w Ht Hs HF HF' (Hv & Hw & _) _] Hends;
    apply (everywhere_here _ _ _ Ht) in Hends; apply (halts_as _ _ _ Hs).
  - apply (ends_after_performs _ _ _ _ Hperforms) in Hends as (m & -> & Hends). now apply (IH m t2); auto.
  - rewrite (stuck_ends _ _ _ _ _ HF Hv Hends). exists 0. now constructor.
Qed.

(** By induction on the operations that [t] performs, and then on its steps. *)
Lemma similar_adequate o n : forall t s, similar t s -> ends n t o -> halts s o.
Proof.
  induction n as [n Hfewer] using lt_wf_ind.
  assert (Hmove : forall t s, similar t s -> ends n t o ->
    (forall u s, quiet t u -> similar u s -> halts s o) -> halts s o).
  { intros t s H%(similar_clauses _ clauses_monotone) Hends IH.
    destruct H as [v s w Hs (Hv & Hw & _) | ? ? [t t' s s' [Hquiet | Hperforms] Hs H | F x v s F' w _ [Hv _] [HF _] | t
      s H]].
    - rewrite (value_ends _ _ _ Hv Hends). apply (halts_as _ _ _ Hs). exists 0. now constructor.
    - now apply (halts_as _ _ _ Hs), (IH t').
    - apply (raising_adequate n t); eauto using raising.
    - now apply call_never_ends in Hends.
    - apply (raising_adequate n t); eauto. }
  intros t s H Hends. revert s H. clear Hfewer.
  induction Hends as [n v Hv | n F l v HF Hv | n t u o Hquiet Hends IH | n t u o Hperforms Hends _];
    intros s H; apply (Hmove _ _ H); eauto using ends; intros u' s' Hu'.
  - destruct (value_normal _ Hv u'). now left.
  - destruct (stuck_normal _ _ _ HF Hv u'). now left.
  - rewrite (step_deterministic t u' u); [now apply IH | now left ..].
  - destruct (quiet_or_performs _ _ _ Hu' Hperforms).
Qed.

Theorem similar_approximates : similar ⊆ approximates.
Proof.
  intros t s H F sigma HF Hsigma o [n Hends]. revert Hends. apply similar_adequate.
  apply (closed_ectx similar_preserved); [| now apply (on_contexts_refl similar_strongly)].
  apply (closed_subst similar_strongly); [exact H |]. intros x. right. now apply (on_values_refl similar_strongly).
Qed.

Lemma approximates_clauses S T : closed up_to strong S -> closed up_to any T -> approximates ⊆ clauses S T.
Proof. intros HS HT t s H. now apply (clauses_expand _ _ _ _ _ H), refl_evolves. Qed.

Theorem approximates_similar : approximates ⊆ similar.
Proof.
  eapply included_trans; [exact (approximates_clauses _ _ similar_strongly similar_preserved) |].
  apply coinduction, clauses_monotone; apply (similar_clauses _ clauses_monotone).
Qed.

(** Approximation both ways. It takes the place of bisimilarity. *)
Definition alike : rel term := fun t s => t ⊑ s /\ s ⊑ t.
