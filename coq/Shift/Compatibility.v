(** * The techniques of [shift] are a compatible set *)

From Diacritic.Shift Require Export Techniques.

Section Evolution.
  Variables S T : rel term.
  Hypotheses (HS : closed up_to strong S) (HT : closed up_to any T).
  Let HTs := closed_strongly up_to strong T HT.

  Lemma refl_evolves t : clauses S T t t.
  Proof.
    destruct (form_of_spec (is_pure ByValue) t) as [v Hv | t u H | F x v HF Hv | E v HE Hv | t H].
    - apply (value_clause _ _ _ _ v); auto using on_values_refl.
    - apply (step_clause _ _ _ u _ u); auto using star_one, (closed_refl HTs).
    - apply (open_stuck_clause _ _ _ _ _ _ F v); auto using (on_values_refl HTs), (on_contexts_refl HTs).
    - apply (control_stuck_clause _ _ _ _ _ E v); repeat split; auto using (closed_refl HTs).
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
  Proof. intros H. apply (value_clause _ _ _ _ (Lam s)); auto using on_values_lam. Qed.

  (** Control-stuck terms stay so in pure contexts, and under a reset they capture related continuations. *)
  Lemma shifting_in_context E v E' w F F' : on_shifted T v w -> on_pure T E E' -> on_contexts T F F' ->
    clauses S T (plug F (shifting E v)) (plug F' (shifting E' w)).
  Proof.
    intros Hvw HE [G G' HG | G G' O O' HG HO].
    - rewrite !plug_shifting. apply (control_stuck_clause _ _ _ _ _ (E' ++ G') w); auto using (on_pure_app HT).
    - destruct (on_delimited_app HT _ _ _ _ HE HG) as (_ & _ & Hcontinuations%(on_values_lam HTs)).
      destruct Hvw as (Hv & Hw & Hvw), HE as (HE & HE' & _), HG as (HG & HG' & _).
      eapply step_clause; [| apply star_one |]; [apply step_shifting; auto; apply HO .. |].
      apply (closed_ectxpure HT); try easy.
      rewrite <- !open_applied. exact (closed_open HTs _ _ _ _ Hvw Hcontinuations).
  Qed.

  (** A term that is no value is answered in a context too. *)
  Lemma in_context S' t s F F' :
    clauses S' T t s -> ~ value t -> on_contexts T F F' -> clauses S T (plug F t) (plug F' s).
  Proof.
    intros H Ht HF. destruct (on_contexts_own _ _ _ HF) as [Hown Hown'].
    destruct H as [t t' s s' | v s w _ [] | G x v s G' w Hs | E v s E' w Hs | t s]; [| easy | | |].
    - apply (step_clause _ _ _ (plug F t') _ (plug F' s')); auto using step_plug, star_plug, (closed_ectx HT).
    - rewrite plug_call. apply (open_stuck_clause _ _ _ _ _ _ (G' ++ F') w); auto using (on_contexts_app HT).
      rewrite <- plug_call. now apply star_plug.
    - apply (clauses_expand _ _ _ _ _ (star_plug _ _ _ Hown' Hs)). now apply shifting_in_context.
    - now apply foreign_clause, foreign_plug.
  Qed.

  (** A pure term never takes its context apart, so [F[x]] against [F'[x]] is enough. *)
  Lemma pure_in_context S' t s F F' : clauses S' T t s -> ~ value t -> pure_term t -> pure_term s ->
    on_outer T F F' -> clauses S T (plug F t) (plug F' s).
  Proof.
    intros H Hvalue Ht Hs HF. pose proof HF as (Hown & Hown' & _).
    destruct H as [t t' s s' | v s w _ [] | G x v s G' w Hrun Hvw HG | E v s E' w _ _ [HE _] | t s]; [| easy | | |].
    - apply (step_clause _ _ _ (plug F t') _ (plug F' s')); auto using step_plug, star_plug.
      apply (closed_ectxpure HT); eauto using pure_term_step, pure_term_star.
    - apply (pure_term_star _ _ Hrun) in Hs. apply (star_plug _ _ _ Hown') in Hrun. rewrite plug_call in *.
      apply (open_stuck_clause _ _ _ _ _ _ _ _ Hrun Hvw).
      destruct HG as [E E' [HE _] | E E' O O' HE HO]; [now apply application_not_pure in Ht |].
      unfold call in Ht, Hs. rewrite plug_reset in Ht, Hs. rewrite <- !app_assoc.
      apply both_delimited; [exact HE |]. apply (on_outer_app_pure HT); eauto using pure_term_plugged.
    - now apply application_not_pure in Ht.
    - now apply foreign_clause, foreign_plug.
  Qed.

  Lemma reset_evolves t s : S ⊆ T -> clauses S T t s -> clauses S T (Reset t) (Reset s).
  Proof.
    intros HST H. destruct (is_value t) eqn:Ht.
    - destruct (value_answered _ _ _ _ H Ht) as (w & Hs & Hvw).
      apply (clauses_expand _ _ _ _ (Reset w)); [apply (star_plug [Delimiter]); auto |].
      apply (step_clause _ _ _ t _ w); [now apply step_unwrap | apply star_one, step_unwrap, Hvw |].
      now apply (closed_values HTs), (on_values_monotone S).
    - apply (in_context S _ _ [Delimiter] [Delimiter] H); [congruence | apply (on_contexts_refl HTs); auto].
  Qed.

  Lemma step_subst_evolves t t' s s' sigma tau :
    step t t' -> s -->* s' -> T t' s' -> on_substitutions T sigma tau -> clauses S T (subst sigma t) (subst tau s).
  Proof.
    intros Ht Hs H Hsigma. destruct (on_substitutions_values _ _ _ Hsigma).
    apply (step_clause _ _ _ (subst sigma t') _ (subst tau s')); auto using step_subst, star_subst, (closed_subst HTs).
  Qed.

  Lemma shifting_subst_evolves E v s E' w sigma tau :
    s -->* shifting E' w -> on_shifted T v w -> on_pure T E E' -> on_substitutions T sigma tau ->
    clauses S T (subst sigma (shifting E v)) (subst tau s).
  Proof.
    intros Hs Hvw HE Hsigma. apply (star_subst tau) in Hs; [| apply (on_substitutions_values _ _ _ Hsigma)].
    rewrite subst_shifting in *.
    apply (control_stuck_clause _ _ _ _ _ _ _ Hs); auto using (on_shifted_subst HTs), (on_pure_subst HTs).
  Qed.

  (** An open-stuck term stays so if its variable is only renamed. *)
  Lemma renamed_call F x v s F' w sigma tau y :
    s -->* call F' x w -> on_values T v w -> on_contexts T F F' -> on_substitutions T sigma tau ->
    sigma x = Var y -> tau x = Var y -> clauses S T (subst sigma (call F x v)) (subst tau s).
  Proof.
    intros Hs Hvw HF Hsigma Hx Hx'. apply (star_subst tau) in Hs; [| apply (on_substitutions_values _ _ _ Hsigma)].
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
    destruct H as [t t' s s' | a s b _ [Ha _] | F x a s F' b Hs Hab HF | E a s E' b | t s].
    - eapply step_subst_evolves; eassumption.
    - now rewrite Ht in Ha.
    - destruct (applied_call _ _ _ _ Ht Hf) as [y ->]; [apply (on_contexts_own _ _ _ HF) | apply Hab |].
      now apply (renamed_call _ _ _ _ _ _ _ _ y Hs).
    - eapply shifting_subst_evolves; eassumption.
    - now apply foreign_clause, foreign_subst.
  Qed.

  Variable R : rel term.

  Lemma subst_evolves t s sigma tau :
    progress clauses R S T -> R t s -> on_substitutions R sigma tau -> clauses S T (subst sigma t) (subst tau s).
  Proof.
    intros [HRS HST HR] H%HR Hsigma. destruct (on_substitutions_values _ _ _ Hsigma) as [Hvalues Hvalues'].
    pose proof (on_substitutions_monotone _ _ _ _ HRS Hsigma) as Hpassive.
    pose proof (on_substitutions_monotone _ _ _ _ HST Hpassive) as Hactive.
    destruct H as [t t' s s' | v s w | F x v s F' w Hs Hvw HF | E v s E' w | t s].
    - eapply step_subst_evolves; eassumption.
    - apply (value_clause _ _ _ _ (subst tau w)); auto using star_subst, (on_values_subst (closed_subst HS)).
    - destruct (Hsigma x) as [(y & Hx & Hx') | (Hf & _ & Htest%HR)]; [now apply (renamed_call _ _ _ _ _ _ _ _ y Hs) |].
      apply (clauses_expand _ _ _ _ _ (star_subst _ _ _ Hvalues' Hs)). rewrite !subst_call.
      apply (in_context S); [| easy | now apply (on_contexts_subst HTs)].
      apply (call_evolves S); auto using (on_values_subst (closed_subst HTs)).
    - eapply shifting_subst_evolves; eassumption.
    - now apply foreign_clause, foreign_subst.
  Qed.
End Evolution.

(** ** The other techniques need a relation that progresses passively to itself *)

Section Weak.
  Variables R S T : rel term.
  Hypotheses (HR : progress clauses R R T) (HRS : R ⊆ S) (HST : S ⊆ T).
  Hypotheses (HS : closed up_to strong S) (HT : closed up_to any T).
  Let HRT := progress_active _ _ _ _ HR.
  Let HTs := closed_strongly up_to strong T HT.

  (** The case that keeps them from being strong: the value test goes to [subst], and so must lie in [R]. *)
  Lemma value_in_context v s F F' : R v s -> value v -> own F' -> R (plugged F) (plugged F') ->
    clauses S T (plug F v) (plug F' s).
  Proof.
    intros H%(progress_clauses _ _ _ _ HR) Hv Hown HF. destruct (value_answered _ _ _ _ H Hv) as (w & Hs & Hvw).
    apply (clauses_expand _ _ _ _ _ (star_plug _ _ _ Hown Hs)). rewrite <- !open_plugged.
    apply (subst_evolves _ _ HS HT R); auto using on_substitutions_open.
    now apply (progress_weaken _ clauses_monotone _ _ _ _ _ HR).
  Qed.

  Lemma pctx_evolves t s E E' : R t s -> on_pure R E E' -> clauses S T (plug E t) (plug E' s).
  Proof.
    intros H HE. destruct (is_value t) eqn:Ht.
    - destruct HE as (_ & HE' & HE). apply value_in_context; auto.
    - apply (in_context _ _ HT R); [now apply HR | congruence | now apply both_pure, (on_pure_monotone R)].
  Qed.

  Lemma pctxrst_evolves t s E E' : R t s -> on_delimited R E E' -> clauses S T (Reset (plug E t)) (Reset (plug E' s)).
  Proof.
    intros H HE. rewrite <- !(plug_reset _ [] _ : _ = Reset _). destruct (is_value t) eqn:Ht.
    - destruct HE as (_ & HE' & HE). apply value_in_context; auto. now rewrite !plugged_app.
    - apply (in_context _ _ HT R); [now apply HR | congruence |].
      apply both_delimited; [now apply (on_delimited_monotone R) | repeat split; auto using (closed_refl HTs)].
  Qed.

  Lemma ectxpure_evolves t s F F' :
    pure_term t -> pure_term s -> R t s -> on_outer R F F' -> clauses S T (plug F t) (plug F' s).
  Proof.
    intros Hpure Hpure' H HF. destruct (is_value t) eqn:Ht.
    - destruct HF as (_ & HF' & HF). now apply value_in_context.
    - apply (pure_in_context _ _ HT R); auto; [now apply HR | congruence | now apply (on_outer_monotone R)].
  Qed.

  Lemma app_evolves t t' s s' : R t t' -> R s s' -> clauses S T (App t s) (App t' s').
  Proof.
    intros H%(progress_clauses _ _ _ _ HR) Hs. destruct (is_value t) eqn:Ht.
    - destruct (value_answered _ _ _ _ H Ht) as (w & Hrun & _ & Hw & Htest).
      apply (clauses_expand _ _ _ _ (App w s')).
      { apply (star_plug [AppliedTo s']); [repeat constructor | exact Hrun]. }
      apply (pctx_evolves _ _ [ArgumentOf t] [ArgumentOf w] Hs). repeat constructor; auto.
      unfold plugged. cbn. now rewrite <- !lift_subst.
    - apply (in_context _ _ HT R _ _ [AppliedTo s] [AppliedTo s'] H); [congruence |].
      apply both_pure. repeat constructor. apply (closed_app HT); [apply (closed_refl HTs) |].
      apply (closed_subst HTs); [now apply HRT | apply on_substitutions_renaming].
  Qed.
End Weak.

Theorem techniques_compatible : compatible clauses up_to strong.
Proof.
  apply (compatible_by_closed _ clauses_monotone _ _ up_to_monotone).
  - intros f R S T Hf HR HS HT t s H. pose proof HR as [HRS HST Hclauses].
    destruct H; try easy;
      eauto using refl_evolves, diverge_evolves, red_evolves, lam_evolves, subst_evolves, reset_evolves.
  - intros f. destruct f; try (now left); right; intros R S T HR _ Honce HST HS HT t s H;
      assert (HRS : R ⊆ S) by (intros a b Hab; apply Honce; now left);
      inversion H; eauto using pctx_evolves, pctxrst_evolves, ectxpure_evolves, app_evolves.
Qed.
