(** * The techniques of [lambda] are a compatible set *)

From Diacritic.Lambda Require Export Bisimulation.

Section Evolution.
  Variables S T : rel term.
  Hypotheses (HS : closed up_to strong S) (HT : closed up_to any T).
  Let HTs := closed_strongly up_to strong T HT.

  Lemma refl_evolves t : clauses S T t t.
  Proof.
    destruct (forms t) as [H | [(u & H) | [(E & x & v & -> & HE & Hv) | H]]].
    - apply (value_clause _ _ _ _ t); auto using on_values_refl.
    - apply (step_clause _ _ _ u _ u); auto using star_one, (closed_refl HTs).
    - apply (open_stuck_clause _ _ _ _ _ _ E v); auto using (on_values_refl HTs).
      repeat split; auto using (closed_refl HTs).
    - now apply foreign_clause.
  Qed.

  Lemma diverge_evolves t s : diverges step t -> diverges step s -> clauses S T t s.
  Proof.
    intros (u & Hstep & Hu)%diverges_step Hs. apply (step_clause _ _ _ u _ s); auto.
    apply (HT Diverge I). now constructor.
  Qed.

  Lemma red_evolves t t' s s' : t -->* t' -> s -->* s' -> T t' s' -> clauses S T t' s' -> clauses S T t s.
  Proof.
    intros [| a u b Hstep Hrest] Hs Hrelated H; [now apply (clauses_expand _ _ _ _ s') |].
    apply (step_clause _ _ _ u _ s'); auto. now apply (closed_red HTs _ b _ s').
  Qed.

  Lemma lam_evolves t s : S t s -> clauses S T (Lam t) (Lam s).
  Proof.
    intros H. apply (value_clause _ _ _ _ (Lam s)); repeat split; auto.
    apply (closed_red HS _ t _ s); auto using star_one, step_applied.
  Qed.

  (** A term that is no value does the same in a context. *)
  Lemma in_context S' t s E E' :
    clauses S' T t s -> ~ value t -> on_contexts T E E' -> clauses S T (plug E t) (plug E' s).
  Proof.
    intros H Ht HE. pose proof HE as (Hpure & Hpure' & _).
    destruct H as [t t' s s' | v s w _ [] | F x v s F' w Hs | t s]; [| easy | |].
    - apply (step_clause _ _ _ (plug E t') _ (plug E' s')); auto using step_plug, star_plug, (closed_ectx HT).
    - rewrite plug_call. apply (open_stuck_clause _ _ _ _ _ _ (F' ++ E') w); auto using (on_contexts_app HT).
      rewrite <- plug_call. now apply star_plug.
    - now apply foreign_clause, foreign_plug.
  Qed.

  Lemma step_subst_evolves t t' s s' sigma tau :
    step t t' -> s -->* s' -> T t' s' -> on_substitutions T sigma tau -> clauses S T (subst sigma t) (subst tau s).
  Proof.
    intros Ht Hs H Hsigma. destruct (on_substitutions_values _ _ _ Hsigma).
    apply (step_clause _ _ _ (subst sigma t') _ (subst tau s')); auto using step_subst, star_subst, (closed_subst HTs).
  Qed.

  (** An open-stuck term stays so if its variable is only renamed. *)
  Lemma renamed_call E x v s E' w sigma tau y :
    s -->* call E' x w -> on_values T v w -> on_contexts T E E' -> on_substitutions T sigma tau ->
    sigma x = Var y -> tau x = Var y -> clauses S T (subst sigma (call E x v)) (subst tau s).
  Proof.
    intros Hs Hvw HE Hsigma Hx Hx'. apply (star_subst tau) in Hs; [| apply (on_substitutions_values _ _ _ Hsigma)].
    rewrite subst_call, Hx' in Hs. rewrite subst_call, Hx.
    apply (open_stuck_clause _ _ _ _ _ _ _ _ Hs);
      auto using (on_values_subst (closed_subst HTs)), (on_contexts_subst HTs).
  Qed.

  (** [f v] against [g w], from the value test of [f] and [g]. *)
  Lemma call_evolves S' f g v w :
    value f -> clauses S' T (applied f) (applied g) -> on_values T v w -> clauses S T (App f v) (App g w).
  Proof.
    intros Hf H Hvw%on_substitutions_open. destruct (on_substitutions_values _ _ _ Hvw) as [Hv Hw].
    rewrite <- !open_applied. unfold open. remember (applied f) as t eqn:Ht.
    destruct H as [t t' s s' | a s b _ [Ha _] | E x a s E' b Hs Hab HE | t s].
    - eapply step_subst_evolves; eassumption.
    - now rewrite Ht in Ha.
    - apply (same_pure_focus E []) in Ht as (_ & Hx & _); auto; [| apply HE | constructor | apply Hab].
      destruct f as [y | | | | | | | | | |]; try easy. injection Hx as ->.
      now apply (renamed_call _ _ _ _ _ _ _ _ y Hs).
    - now apply foreign_clause, foreign_subst.
  Qed.

  Variable R : rel term.

  Lemma subst_evolves t s sigma tau :
    progress clauses R S T -> R t s -> on_substitutions R sigma tau -> clauses S T (subst sigma t) (subst tau s).
  Proof.
    intros [HRS HST HR] H%HR Hsigma. destruct (on_substitutions_values _ _ _ Hsigma) as [Hvalues Hvalues'].
    pose proof (on_substitutions_monotone _ _ _ _ HRS Hsigma) as Hpassive.
    pose proof (on_substitutions_monotone _ _ _ _ HST Hpassive) as Hactive.
    destruct H as [t t' s s' | v s w | E x v s E' w Hs Hvw HE | t s].
    - eapply step_subst_evolves; eassumption.
    - apply (value_clause _ _ _ _ (subst tau w)); auto using star_subst, (on_values_subst (closed_subst HS)).
    - destruct (Hsigma x) as [(y & Hx & Hx') | (Hf & _ & Htest%HR)]; [now apply (renamed_call _ _ _ _ _ _ _ _ y Hs) |].
      apply (clauses_expand _ _ _ _ _ (star_subst _ _ _ Hvalues' Hs)). rewrite !subst_call.
      apply (in_context S); [| easy | now apply (on_contexts_subst HTs)].
      apply (call_evolves S); auto using (on_values_subst (closed_subst HTs)).
    - now apply foreign_clause, foreign_subst.
  Qed.
End Evolution.

(** ** [ectx] and [app] need a relation that progresses passively to itself *)

Section Weak.
  Variables R S T : rel term.
  Hypotheses (HR : progress clauses R R T) (HRS : R ⊆ S) (HST : S ⊆ T).
  Hypotheses (HS : closed up_to strong S) (HT : closed up_to any T).
  Let HRT := progress_active _ _ _ _ HR.

  Lemma ectx_evolves t s E E' : R t s -> on_contexts R E E' -> clauses S T (plug E t) (plug E' s).
  Proof.
    intros H%(progress_clauses _ _ _ _ HR) HE.
    destruct (is_value t) eqn:Ht; [| apply (in_context _ _ HT R); eauto using on_contexts_monotone; congruence].
    destruct (value_answered _ _ _ _ H Ht) as (w & Hs & Hvw). destruct HE as (_ & HE' & HE).
    apply (clauses_expand _ _ _ _ _ (star_plug _ _ _ HE' Hs)). rewrite <- !open_plugged.
    apply (subst_evolves _ _ HS HT R); auto using on_substitutions_open.
    now apply (progress_weaken _ clauses_monotone _ _ _ _ _ HR).
  Qed.

  Lemma app_evolves t t' s s' : R t t' -> R s s' -> clauses S T (App t s) (App t' s').
  Proof.
    intros H%(progress_clauses _ _ _ _ HR) Hs. destruct (is_value t) eqn:Ht.
    - destruct (value_answered _ _ _ _ H Ht) as (w & Hrun & _ & Hw & Htest).
      apply (clauses_expand _ _ _ _ (App w s'));
        [apply (star_plug [AppliedTo s']); [repeat constructor | exact Hrun] |].
      apply (ectx_evolves _ _ [ArgumentOf t] [ArgumentOf w] Hs). repeat constructor; auto.
      unfold plugged. cbn. now rewrite <- !lift_subst.
    - apply (in_context _ _ HT R _ _ [AppliedTo s] [AppliedTo s'] H); [congruence |]. repeat constructor.
      pose proof (closed_strongly _ strong _ HT) as HTs.
      apply (closed_app HT); [apply (closed_refl HTs) | apply (closed_rename HTs), HRT, Hs].
  Qed.
End Weak.

Theorem techniques_compatible : compatible clauses up_to strong.
Proof.
  apply (compatible_by_closed _ clauses_monotone _ _ up_to_monotone).
  - intros f R S T Hf HR HS HT t s H. pose proof HR as [HRS HST Hclauses].
    destruct H; try easy;
      eauto using refl_evolves, diverge_evolves, red_evolves, lam_evolves, subst_evolves.
  - intros f. destruct f; try (now left); right; intros R S T HR _ Honce HST HS HT t s H;
      assert (HRS : R ⊆ S) by (intros a b Hab; apply Honce; now left);
      inversion H; eauto using ectx_evolves, app_evolves.
Qed.
