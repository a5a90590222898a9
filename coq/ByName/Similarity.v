(** * Similarity by name is a transitive precongruence that preserves termination *)

From Diacritic.ByName Require Export Compatibility.

Section Similarity.
  Variable v : variant.
  Local Notation similar := (similar v).

  Lemma similar_preserved : closed (up_to v) written similar.
  Proof.
    intros f _ t s H. apply (up_to_sound v similar).
    - eapply included_trans; [apply similar_clauses | apply clauses_monotone, closure_base].
    - apply (freely_closed v _ f I). revert t s H. apply up_to_monotone, closure_base.
  Qed.

  Lemma similar_run t u s : similar t s -> t -->* u -> clauses v similar u s.
  Proof.
    intros H Hrun. apply similar_clauses. induction Hrun as [| t t' u Hstep _ IH]; [exact H |].
    exact (IH (step_answered _ _ _ _ _ (similar_clauses _ _ _ H) Hstep)).
  Qed.

  (** ** Transitivity *)

  Let twice : rel term := fun t s => exists u, similar t u /\ similar u s.

  Lemma spines_compose x n m m' : spines similar x n m -> spines similar x m m' -> spines twice x n m'.
  Proof. intros H. revert m'. induction H; inversion 1; subst; constructor; unfold twice; eauto. Qed.

  Lemma spines_then_answer x m s :
    neutral_answer v similar x m s -> forall n, spines similar x n m -> neutral_answer v twice x n s.
  Proof.
    induction 1 as [x m s m' Hrun H | x m s Hv _ _ IH]; intros n Hn; [eauto using spine_reached, spines_compose |].
    apply spine_by_eta; [exact Hv | apply (spines_neutral _ _ _ _ Hn) |].
    apply IH, (spines_applied similar_preserved), Hn.
  Qed.

  Lemma answer_then_similar x n u :
    neutral_answer v similar x n u -> forall s, similar u s -> neutral_answer v twice x n s.
  Proof.
    induction 1 as [x n u m Hrun H | x n u Hv Hn _ IH]; intros s Hus.
    - apply (spines_then_answer x m); [| exact H].
      apply neutral_answered; [exact (similar_run _ _ _ Hus Hrun) | apply (spines_neutral _ _ _ _ H)].
    - apply spine_by_eta; auto using (closed_applied similar_preserved).
  Qed.

  Lemma body_then_similar u b s : body_of v u b -> similar u s -> exists c, body_of v s c /\ similar b c.
  Proof.
    intros [c Hrun | Hv] H; [exact (lam_answered _ _ _ _ (similar_run _ _ _ H Hrun)) |].
    eauto using body_by_eta, (closed_applied similar_preserved).
  Qed.

  Theorem similar_transitive : transitive similar.
  Proof.
    intros t u s Htu Hus. apply (coinduction v twice); [| now exists u].
    clear. intros t s (u & H%similar_clauses & Hus). destruct H as [t t' u Hstep H | t u b Hbody H | x n u H].
    - apply (step_clause _ _ _ _ _ Hstep). now exists u.
    - destruct (body_then_similar _ _ _ Hbody Hus) as (c & Hc & Hbc). apply (lam_clause _ _ _ _ _ Hc). now exists b.
    - eauto using neutral_clause, answer_then_similar.
  Qed.

  (** ** Bisimilarity is closed under substitution and beta-conversion *)

  Lemma bisimilar_subst sigma t s : bisimilar v t s -> bisimilar v (subst sigma t) (subst sigma s).
  Proof. intros []. split; apply (closed_subst similar_preserved); auto using (closed_refl similar_preserved). Qed.

  Lemma standard_bisimilar t s : t ==> s -> bisimilar v t s.
  Proof.
    intros H. split; apply (closed_beta similar_preserved _ s _ s); auto using (closed_refl similar_preserved).
  Qed.

  Lemma bisimilar_reducts t t' s s' : t ==> t' -> s ==> s' -> bisimilar v t s -> bisimilar v t' s'.
  Proof.
    intros []%standard_bisimilar []%standard_bisimilar [].
    split; (eapply similar_transitive; [| eapply similar_transitive]); eassumption.
  Qed.

  (** ** Adequacy *)

  Lemma answer_ends T x n s : neutral_answer v T x n s -> exists m, ends_in v m s.
  Proof.
    induction 1 as [x n s m Hrun [_ H]%spines_neutral | x n s _ _ _ [m H]]; [| eauto using ends_of_applied].
    apply (ends_before_run _ _ _ 0 Hrun). eauto.
  Qed.
End Similarity.

Theorem lazy_adequate t s b : similar Lazy t s -> t -->* Lam b -> exists c, s -->* Lam c.
Proof.
  intros H Hrun. destruct (lam_answered _ _ _ _ (similar_run _ _ _ _ H Hrun)) as (c & [c' Hc | [=]] & _). eauto.
Qed.

Theorem head_adequate n t : ends_in Head n t -> forall s, similar Head t s -> exists m, ends_in Head m s.
Proof.
  induction 1 as [n t u Hstep _ IH | n x t Hn | n t [=] | n t _ IH]; intros s H%similar_clauses.
  - exact (IH _ (step_answered _ _ _ _ _ H Hstep)).
  - eauto using answer_ends, neutral_answered.
  - apply lam_answered in H as (b & Hbody & [m Hb]%IH).
    destruct Hbody; eauto using ends_before_run, ends_of_applied.
Qed.
