(** * Without eta, every technique is strong

    Related abstractions have related bodies, so a call of them takes a step on both sides. That is why
    [ectx] and [app] need no passive clause here. *)

From Diacritic.LambdaNoEta Require Export Bisimulation.

Section Evolution.
  Variable T : rel term.
  Hypothesis HT : closed up_to any T.

  Lemma alike_refl v : value v -> alike T v v.
  Proof. destruct v; try easy; auto using alike, (closed_refl HT). Qed.

  Lemma refl_evolves t : clauses T t t.
  Proof.
    destruct (forms t) as [H | [(u & H) | [(E & x & v & -> & HE & Hv) | H]]].
    - apply (value_clause _ _ _ t); auto using alike_refl.
    - apply (step_clause _ _ u _ u); auto using star_one, (closed_refl HT).
    - apply (open_stuck_clause _ _ _ _ _ E v); auto using on_values_refl, on_contexts_refl.
    - now apply foreign_clause.
  Qed.

  Lemma diverge_evolves t s : diverges step t -> diverges step s -> clauses T t s.
  Proof.
    intros (u & Hstep & Hu)%diverges_step Hs. apply (step_clause _ _ u _ s); auto using (closed_diverge HT).
  Qed.

  Lemma red_evolves t t' s s' : t -->* t' -> s -->* s' -> T t' s' -> clauses T t' s' -> clauses T t s.
  Proof.
    intros [| a u b Hstep Hrest] Hs Hrelated H; [now apply (clauses_expand _ _ _ s') |].
    apply (step_clause _ _ u _ s'); auto. now apply (closed_red HT _ b _ s').
  Qed.

  Lemma lam_evolves t s : T t s -> clauses T (Lam t) (Lam s).
  Proof. intros H. apply (value_clause _ _ _ (Lam s)); auto using alike_lam. Qed.

  (** A term that is no value does the same in a context. *)
  Lemma in_context t s E E' : clauses T t s -> ~ value t -> on_contexts T E E' -> clauses T (plug E t) (plug E' s).
  Proof.
    intros H Ht HE. pose proof HE as (Hpure & Hpure' & _).
    destruct H as [t t' s s' | v s w _ []%alike_values | F x v s F' w Hs | t s]; [| easy | |].
    - apply (step_clause _ _ (plug E t') _ (plug E' s')); auto using step_plug, star_plug, (closed_ectx HT).
    - rewrite plug_call. apply (open_stuck_clause _ _ _ _ _ (F' ++ E') w); auto using (on_contexts_app HT).
      rewrite <- plug_call. now apply star_plug.
    - now apply foreign_clause, foreign_plug.
  Qed.

  Lemma call_evolves f g v w : alike T f g -> on_values T v w -> clauses T (App f v) (App g w).
  Proof.
    intros Hfg Hvw. pose proof Hvw as (Hv & Hw & _). destruct Hfg as [a Ha | t s Hbodies].
    - destruct a as [x | | | | | | | | | |]; try easy;
        [| apply foreign_clause, (foreign_at []); now try constructor ..].
      apply (open_stuck_clause _ [] x v _ [] w); [constructor | exact Hvw | apply (on_contexts_refl HT); constructor].
    - apply (step_clause _ _ (open t v) _ (open s w)); auto using step_beta, star_one, (closed_open HT).
  Qed.

  Definition alike_substitutions (sigma tau : substitution) := forall x, alike T (sigma x) (tau x).

  Lemma alike_on_substitutions sigma tau : alike_substitutions sigma tau -> on_substitutions T sigma tau.
  Proof. intros H x. right. apply (alike_on_values HT), H. Qed.

  Lemma alike_subst v w sigma tau :
    alike T v w -> alike_substitutions sigma tau -> alike T (subst sigma v) (subst tau w).
  Proof.
    intros [a Ha | t s Hbodies] Hsigma.
    - destruct a; try easy; [apply Hsigma | now constructor ..].
    - apply alike_lam, (closed_subst HT); auto using on_substitutions_up, alike_on_substitutions.
  Qed.

  Lemma subst_evolves t s sigma tau :
    clauses T t s -> alike_substitutions sigma tau -> clauses T (subst sigma t) (subst tau s).
  Proof.
    intros H Halike. pose proof (alike_on_substitutions _ _ Halike) as Hsigma.
    destruct (on_substitutions_values _ _ _ Hsigma) as [Hvalues Hvalues'].
    destruct H as [t t' s s' | v s w | E x v s E' w Hs Hvw HE | t s].
    - apply (step_clause _ _ (subst sigma t') _ (subst tau s')); auto using step_subst, star_subst, (closed_subst HT).
    - apply (value_clause _ _ _ (subst tau w)); auto using star_subst, alike_subst.
    - apply (clauses_expand _ _ _ _ (star_subst _ _ _ Hvalues' Hs)). rewrite !subst_call.
      apply in_context; [| easy | now apply (on_contexts_subst HT)].
      apply call_evolves; [apply Halike | now apply (on_values_subst HT)].
    - now apply foreign_clause, foreign_subst.
  Qed.

  Lemma substitutions_answered sigma tau : on_substitutions (clauses T) sigma tau -> alike_substitutions sigma tau.
  Proof. intros H x. destruct (H x) as [(y & -> & ->) | Hx]; [now constructor | now apply values_answered]. Qed.

  Lemma ectx_evolves t s E E' :
    clauses T t s -> on_contexts T E E' -> clauses T (plugged E) (plugged E') -> clauses T (plug E t) (plug E' s).
  Proof.
    intros H HE Htest. destruct (is_value t) eqn:Ht; [| apply in_context; congruence].
    destruct (value_answered _ _ _ H Ht) as (w & Hs & Hvw). destruct HE as (_ & HE' & _).
    apply (clauses_expand _ _ _ _ (star_plug _ _ _ HE' Hs)). rewrite <- !open_plugged.
    apply subst_evolves; [exact Htest |]. intros [| x]; [exact Hvw | now constructor].
  Qed.

  Lemma argument_evolves f g s s' : alike T f g -> clauses T s s' -> clauses T (App f s) (App g s').
  Proof.
    intros Hfg H. pose proof (on_contexts_argument_of HT _ _ (alike_on_values HT _ _ Hfg)) as HE.
    destruct (is_value s) eqn:Hs; [| apply (in_context _ _ [ArgumentOf f] [ArgumentOf g]); congruence].
    destruct (value_answered _ _ _ H Hs) as (w & Hrun & Hvw). destruct HE as (_ & HE' & _).
    apply (clauses_expand _ _ _ _ (star_plug _ _ _ HE' Hrun)), call_evolves; auto using alike_on_values.
  Qed.

  Lemma app_evolves t t' s s' : clauses T t t' -> T s s' -> clauses T s s' -> clauses T (App t s) (App t' s').
  Proof.
    intros H HE%(on_contexts_applied_to HT) Hs.
    destruct (is_value t) eqn:Ht; [| apply (in_context _ _ [AppliedTo s] [AppliedTo s']); congruence].
    destruct (value_answered _ _ _ H Ht) as (w & Hrun & Hvw). destruct HE as (_ & HE' & _).
    now apply (clauses_expand _ _ _ _ (star_plug _ _ _ HE' Hrun)), argument_evolves.
  Qed.

  Lemma technique_evolves f R : R ⊆ T -> R ⊆ clauses T -> up_to f R ⊆ clauses T.
  Proof.
    intros HRT HR a b [t | t s Ht Hs | t t' s s' Ht Hs H | t s H | t s sigma tau H Hsigma | t s E E' H HE | t t' s s'].
    - apply refl_evolves.
    - now apply diverge_evolves.
    - apply (red_evolves _ _ _ _ Ht Hs); auto.
    - apply lam_evolves; auto.
    - apply subst_evolves; [auto | apply substitutions_answered, (on_substitutions_monotone _ _ _ _ HR Hsigma)].
    - apply ectx_evolves; [auto | apply (on_contexts_monotone _ _ _ _ HRT HE) | apply HR, HE].
    - apply app_evolves; auto.
  Qed.
End Evolution.

Theorem techniques_compatible : compatible active up_to any.
Proof.
  apply (compatible_by_closed _ active_monotone _ _ up_to_monotone); [| now left].
  intros f R S T _ [HRS HST HR] _ HT. exact (technique_evolves T HT f R (included_trans _ _ _ HRS HST) HR).
Qed.
