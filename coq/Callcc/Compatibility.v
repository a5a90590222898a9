(** * The techniques of [callcc] are a compatible set *)

From Diacritic.Callcc Require Export Bisimulation.

Section Evolution.
  Variables S T : rel term.
  Hypotheses (HS : closed up_to strong S) (HT : closed up_to any T).
  Let HTs := closed_strongly up_to strong T HT.

  Lemma refl_evolves p : clauses S T p p.
  Proof.
    destruct (forms p) as [([c |] & v & -> & Hv) | [(q & H) | [(F & x & v & -> & HF & Hv) | H]]].
    - apply (context_stuck_clause _ _ _ _ _ v); auto using on_values_refl.
    - now apply (value_clause _ _ _ _ v).
    - apply (step_clause _ _ _ q _ q); auto using star_one, (closed_refl HTs).
    - apply (open_stuck_clause _ _ _ _ _ _ F v); auto using (on_values_refl HTs), (on_contexts_refl HTs).
    - now apply foreign_clause.
  Qed.

  Lemma diverge_evolves p q : diverges step p -> diverges step q -> clauses S T p q.
  Proof.
    intros (p' & Hstep & Hp')%diverges_step Hq. apply (step_clause _ _ _ p' _ q); auto.
    apply (HT Diverge I). now constructor.
  Qed.

  Lemma red_evolves p p' q q' : p -->* p' -> q -->* q' -> T p' q' -> clauses S T p' q' -> clauses S T p q.
  Proof.
    intros [| a u b Hstep Hrest] Hq Hrelated H; [now apply (clauses_expand _ _ _ _ q') |].
    apply (step_clause _ _ _ u _ q'); auto. now apply (closed_red HTs _ b _ q').
  Qed.

  Lemma lam_evolves c t s : on_terms S t s -> clauses S T (Abort (Some c) (Lam t)) (Abort (Some c) (Lam s)).
  Proof.
    intros H. apply (context_stuck_clause _ _ _ _ _ (Lam s)); repeat split; auto.
    intros d. refine (closed_red HS _ _ _ _ _ _ (H d)); apply star_one, step_applied.
  Qed.

  (** A program that does not return to a context variable does the same after a context substitution. *)
  Lemma active_substc S' c t q kappa kappa' :
    clauses S' T (Abort c t) q -> c = None \/ ~ value t -> on_context_substitutions T kappa kappa' ->
    clauses S T (substc kappa (Abort c t)) (substc kappa' q).
  Proof.
    intros H Hactive Hkappa. destruct (on_context_substitutions_evaluate _ _ _ Hkappa) as [Hleft Hright].
    remember (Abort c t) as p eqn:E. destruct H as [p p' q q' | v q w Hq | d v q w _ [Hv _] | F x v q F' w Hq | p q].
    - apply (step_clause _ _ _ (substc kappa p') _ (substc kappa' q'));
        auto using step_substc, star_substc, (closed_substc HT).
    - apply (value_clause _ _ _ _ _ (star_substc _ _ _ Hright Hq)); now apply value_substc.
    - injection E as <- <-. now destruct Hactive.
    - apply (star_substc _ _ _ Hright) in Hq. rewrite substc_call in *.
      apply (open_stuck_clause _ _ _ _ _ _ _ _ Hq); auto using (on_values_substc HT), (on_contexts_substc HT).
    - now apply foreign_clause, foreign_substc.
  Qed.

  Lemma step_subst_evolves p p' q q' sigma tau :
    step p p' -> q -->* q' -> T p' q' -> on_substitutions T sigma tau -> clauses S T (subst sigma p) (subst tau q).
  Proof.
    intros Hp Hq H Hsigma. destruct (on_substitutions_values _ _ _ Hsigma).
    apply (step_clause _ _ _ (subst sigma p') _ (subst tau q')); auto using step_subst, star_subst, (closed_subst HTs).
  Qed.

  (** An open-stuck program stays so if its variable is only renamed. *)
  Lemma renamed_call F x v q F' w sigma tau y :
    q -->* call F' x w -> on_values T v w -> on_contexts T F F' -> on_substitutions T sigma tau ->
    sigma x = Var y -> tau x = Var y -> clauses S T (subst sigma (call F x v)) (subst tau q).
  Proof.
    intros Hq Hvw HF Hsigma Hx Hx'. apply (star_subst tau) in Hq; [| apply (on_substitutions_values _ _ _ Hsigma)].
    rewrite subst_call, Hx' in Hq. rewrite subst_call, Hx.
    apply (open_stuck_clause _ _ _ _ _ _ _ _ Hq); auto using (on_values_subst HTs), (on_contexts_subst HTs).
  Qed.

  (** [f v] against [g w], from the value test of [f] and [g]. *)
  Lemma call_evolves f g v w :
    on_values (clauses S T) f g -> on_values T v w -> on_terms (clauses S T) (App f v) (App g w).
  Proof.
    intros (Hf & _ & H) Hvw%on_substitutions_open d. specialize (H d).
    destruct (on_substitutions_values _ _ _ Hvw) as [Hv Hw]. rewrite <- !open_applied.
    change (clauses S T (subst (v .: Var) (Abort (Some d) (applied f)))
                        (subst (w .: Var) (Abort (Some d) (applied g)))).
    remember (Abort (Some d) (applied f)) as p eqn:E.
    destruct H as [p p' q q' | | c a q b _ [Ha _] | F x a q F' b Hq Hab HF | p q].
    - eapply step_subst_evolves; eassumption.
    - discriminate.
    - now injection E as _ ->.
    - apply (same_focus F (named d)) in E as [_ Hx]; auto; [| apply HF | apply Hab | apply call_stops; auto].
      destruct f as [y | | | | | | | | | |]; try easy. injection Hx as -> _.
      now apply (renamed_call _ _ _ _ _ _ _ _ y Hq).
    - now apply foreign_clause, foreign_subst.
  Qed.

  Hypothesis HST : S ⊆ T.

  Lemma subst_evolves p q sigma tau :
    clauses S T p q -> on_substitutions S sigma tau -> on_substitutions (clauses S T) sigma tau ->
    clauses S T (subst sigma p) (subst tau q).
  Proof.
    intros H Hpassive Hprogress. destruct (on_substitutions_values _ _ _ Hpassive) as [Hsigma Htau].
    pose proof (on_substitutions_monotone _ _ _ _ HST Hpassive) as Hactive.
    destruct H as [p p' q q' | v q w Hq | c v q w Hq | F x v q F' w Hq Hvw HF | p q].
    - eapply step_subst_evolves; eassumption.
    - apply (value_clause _ _ _ _ _ (star_subst _ _ _ Htau Hq)); now apply value_subst.
    - apply (context_stuck_clause _ _ _ _ _ _ (star_subst _ _ _ Htau Hq)). now apply (on_values_subst HS).
    - destruct (Hprogress x) as [(y & Hx & Hx') | Htest]; [now apply (renamed_call _ _ _ _ _ _ _ _ y Hq) |].
      apply (clauses_expand _ _ _ _ _ (star_subst _ _ _ Htau Hq)). rewrite !subst_call.
      apply (within_by_substc HT); [now apply (on_contexts_subst HTs) |]. intros d rho rho' Hrho.
      apply (active_substc S); [| now right | exact Hrho]. apply call_evolves; auto using (on_values_subst HTs).
    - now apply foreign_clause, foreign_subst.
  Qed.
End Evolution.

(** ** [substc] needs a relation that progresses passively to itself *)

Section Weak.
  Variables R S T : rel term.
  Hypotheses (HR : progress clauses R R T) (HRs : closed up_to strong R) (Honce : once up_to R ⊆ S) (HST : S ⊆ T).
  Hypotheses (HS : closed up_to strong S) (HT : closed up_to any T).
  Let Hclauses := progress_clauses _ _ _ _ HR.
  Let Hactive kappa kappa' := on_context_substitutions_monotone R T kappa kappa' (progress_active _ _ _ _ HR).

  (** [c[v]] becomes [F[v]], which is [F[x]] with [v] for [x]. *)
  Lemma return_evolves c v w kappa kappa' :
    on_values R v w -> on_context_substitutions R kappa kappa' ->
    clauses S T (substc kappa (Abort (Some c) v)) (substc kappa' (Abort (Some c) w)).
  Proof.
    intros (Hv & Hw & Htest) Hkappa. rewrite !substc_program, <- !open_filled. apply (subst_evolves _ _ HS HT HST).
    - apply (clauses_monotone R S T T); [intros p q H; apply Honce; now left | auto | apply Hclauses, Hkappa].
    - apply on_substitutions_open, (on_values_by_substc HRs); auto.
      intros d rho rho' Hrho. apply Honce. right. exists Substc. now constructor.
    - apply on_substitutions_open, (on_values_by_substc HRs); auto.
      intros d rho rho' Hrho. apply (active_substc _ _ HT R); [apply Hclauses, Htest | now right | now apply Hactive].
  Qed.

  Lemma substc_evolves p q kappa kappa' :
    R p q -> on_context_substitutions R kappa kappa' -> clauses S T (substc kappa p) (substc kappa' q).
  Proof.
    intros H%Hclauses Hkappa. destruct (on_context_substitutions_evaluate _ _ _ Hkappa) as [Hleft Hright].
    destruct p as [| | | | | | [c |] t | | | |]; try (now apply foreign_clause, no_program).
    - destruct (is_value t) eqn:Ht; [| apply (active_substc _ _ HT R); auto; right; congruence].
      destruct (value_answered _ _ _ _ _ H Ht) as (w & Hq & _ & Hvw).
      apply (clauses_expand _ _ _ _ _ (star_substc _ _ _ Hright Hq)), return_evolves; [now apply Hvw | exact Hkappa].
    - apply (active_substc _ _ HT R); auto.
  Qed.
End Weak.

Theorem techniques_compatible : compatible clauses up_to strong.
Proof.
  apply (compatible_by_closed _ clauses_monotone _ _ up_to_monotone).
  - intros f R S T Hf [HRS HST Hclauses] HS HT p q H. destruct H as [| | | | c t s H | |].
    + now apply refl_evolves.
    + now apply diverge_evolves.
    + now apply (value_clause _ _ _ _ w).
    + eapply red_evolves; eauto.
    + apply (lam_evolves _ _ HS). intros d. apply HRS, H.
    + apply subst_evolves; eauto using on_substitutions_monotone.
    + destruct Hf.
  - intros f. destruct f; try (now left). right. intros R S T HR HRs Honce HST HS HT p q H.
    inversion H. now apply (substc_evolves R).
Qed.
