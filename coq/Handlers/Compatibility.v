(** * The techniques of [handlers] are a compatible set *)

From Diacritic.Handlers Require Export Closed.

Lemma on_handlers_labels R cs ds : on_handlers R cs ds -> map fst cs = map fst ds.
Proof. induction 1 as [| c d cs ds [H _] _ IH]; cbn; congruence. Qed.

Lemma on_handlers_clause R cs ds l : on_handlers R cs ds -> In l (map fst cs) ->
  exists a b, clause_for l cs = Some a /\ clause_for l ds = Some b /\ R a b.
Proof.
  induction 1 as [| [m a] [m' b] cs ds [Hm H] _ IH]; [easy |]. cbn in *. subst m'.
  destruct (String.eqb_spec l m); [eauto | intros [-> |]; tauto].
Qed.

Section Evolution.
  Variables S T : rel term.
  Hypotheses (HS : closed up_to strong S) (HT : closed up_to any T).
  Let HTs := closed_strongly up_to strong T HT.

  Lemma refl_evolves t : clauses S T t t.
  Proof.
    destruct (forms t) as [H | [(u & H) | [(F & x & v & -> & HF & Hv) | (F & l & v & -> & HF & Hv)]]];
      [apply (value_clause _ _ _ _ t); auto using (on_values_refl HS) | apply active_clause ..].
    - assert (Hstep : step t u) by now left.
      apply (step_clause _ _ u _ u); auto using reduct_approximates, star_one, (closed_refl HTs).
    - apply (open_stuck_clause _ _ _ _ _ F v); auto using (on_values_refl HTs), (on_contexts_refl HTs).
    - now apply raise_clause, (raising_refl HTs).
  Qed.

  Lemma diverge_evolves t s : diverges step t -> diverges step s -> clauses S T t s.
  Proof.
    intros (u & Hstep & Hu)%diverges_step Hs. apply active_clause, (step_clause _ _ u _ s); auto.
    apply (HT Diverge I). now constructor.
  Qed.

  Lemma red_steps t u t' s s' : step t u -> u -->* t' -> s -->* s' -> T t' s' -> clauses S T t s.
  Proof.
    intros Hstep Hu Hs H. apply active_clause, (step_clause _ _ u _ s); auto. now apply (closed_red HTs _ t' _ s').
  Qed.

  Lemma red_evolves t t' s s' : t -->* t' -> s -->* s' -> T t' s' -> clauses S T t' s' -> clauses S T t s.
  Proof.
    intros [| a u b Hstep Hrest] Hs Hrelated H; [| now apply (red_steps _ u b _ s')].
    now apply (clauses_expand _ _ _ _ _ (reduct_approximates _ _ Hs)).
  Qed.

  Lemma lam_evolves t s : S t s -> clauses S T (Lam t) (Lam s).
  Proof. intros H. apply (value_clause _ _ _ _ (Lam s)); auto using (on_values_lam HS). Qed.

  (** A substitution changes nothing, unless it gives a function to the variable at which [t] is stuck. *)
  Lemma active_subst t s sigma tau :
    active T t s -> on_substitutions T sigma tau ->
    (forall F F' x v w, t = call F x v -> call F' x w ⊑ s -> on_values T v w -> on_contexts T F F' ->
       (exists y, sigma x = Var y /\ tau x = Var y)
       \/ active T (App (sigma x) (subst sigma v)) (App (tau x) (subst tau w))) ->
    active T (subst sigma t) (subst tau s).
  Proof.
    intros H Hsigma Hcall. destruct (on_substitutions_values _ _ _ Hsigma) as [Hleft Hright].
    destruct H as [t t' s s' Ht Hs H | F x v s F' w Hs Hvw HF | t s H].
    - apply (step_clause _ _ (subst sigma t') _ (subst tau s')); auto using step_subst, (closed_subst HTs).
      now apply everywhere_subst.
    - apply (active_expand _ _ _ _ (everywhere_subst _ _ _ _ Hright Hs)). rewrite !subst_call.
      apply (active_in_contexts HT); [| now apply (on_contexts_subst HTs)].
      destruct (Hcall _ _ _ _ _ eq_refl Hs Hvw HF) as [(y & -> & ->) | H]; [| exact H].
      apply (open_stuck_clause _ [] _ _ _ [] _ (approximates_refl _));
        [now apply (on_values_subst (closed_subst HTs)) |].
      apply (on_contexts_refl HTs). constructor.
    - now apply raise_clause, (raising_subst HTs).
  Qed.

  (** [f v] against [g w], from the value test of [f] and [g]. *)
  Lemma call_evolves S' f g v w :
    value f -> clauses S' T (applied f) (applied g) -> on_values T v w -> active T (App f v) (App g w).
  Proof.
    intros Hf H Hvw. inversion H as [? ? ? _ [Hvalue _] | ? ? Hactive]; [easy |].
    rewrite <- !open_applied. apply active_subst; [exact Hactive | now apply on_substitutions_open |].
    intros F F' x a b Heq _ [Ha _] [HF _]. left. apply (same_focus []) in Heq as (_ & Hx & _); auto; [| constructor].
    destruct f as [y | | | | | | | | | |]; try easy. injection Hx as <-. now exists y.
  Qed.

  Lemma subst_evolves R t s sigma tau :
    progress clauses R S T -> R t s -> on_substitutions R sigma tau -> clauses S T (subst sigma t) (subst tau s).
  Proof.
    intros [HRS HST HR] H%HR Hsigma. destruct (on_substitutions_values _ _ _ Hsigma) as [_ Hright].
    pose proof (on_substitutions_monotone _ _ _ _ HRS Hsigma) as Hpassive.
    pose proof (on_substitutions_monotone _ _ _ _ HST Hpassive) as Hactive.
    destruct H as [v s w Hs Hvw | t s H].
    - apply (value_clause _ _ _ _ (subst tau w));
        [now apply everywhere_subst | now apply (on_values_subst (closed_subst HS))].
    - apply active_clause, active_subst; auto. intros F F' x v w _ _ Hvw _.
      destruct (Hsigma x) as [Hrenamed | (Hf & _ & Htest%HR)]; [now left | right].
      apply (call_evolves S); auto using (on_values_subst (closed_subst HTs)).
  Qed.

  (** Handlers that are related clause by clause pass the context test. *)
  Lemma handlers_tested cs ds r q : on_handlers T cs ds -> T r q -> on_contexts T [Handler cs r] [Handler ds q].
  Proof.
    assert (Hlift : forall cs ds r q, on_handlers T cs ds /\ T r q ->
      on_handlers T (on_clauses (subst (up (up (renaming Datatypes.S)))) cs)
        (on_clauses (subst (up (up (renaming Datatypes.S)))) ds)
      /\ T (subst (up (renaming Datatypes.S)) r) (subst (up (renaming Datatypes.S)) q)).
    { intros ? ? ? ? []. split; [apply (on_handlers_subst HTs) | apply (closed_subst HTs)];
        auto using (on_substitutions_up (closed_subst HTs)), on_substitutions_renaming. }
    intros Hcs Hr. pose proof (Hlift _ _ _ _ (conj Hcs Hr)) as Honce.
    pose proof (Hlift _ _ _ _ Honce) as Htwice. pose proof (Hlift _ _ _ _ Htwice) as Hthrice.
    repeat split; [repeat constructor .. | apply (closed_handle HT); [apply (closed_refl HTs) | apply Honce ..] |].
    intros l Hl. assert (Hin : In l (map fst cs)).
    { unfold handles in Hl. cbn in Hl. rewrite !app_nil_r, <- (on_handlers_labels _ _ _ Hcs) in Hl. tauto. }
    destruct (on_handlers_clause _ _ _ l (proj1 Htwice)) as (a & b & Ha & Hb & Hab); [now rewrite !labels_on_clauses |].
    assert (Hperforms : forall cs r a, clause_for l cs = Some a ->
      performs (raise [ArgumentOf (Var 1);
        Handler cs r] l (Var 0)) (resumed (Caught [ArgumentOf (Var 1)] cs r [] a) (Var 0))).
    { intros. constructor; repeat constructor; easy. }
    eapply handled; [apply improves_refl | exact (Hperforms _ _ _ Ha) | |].
    - apply reduct_approximates, star_one. right. exact (Hperforms _ _ _ Hb).
    - apply (closed_subst HTs); [exact Hab |].
      apply on_substitutions_extend; [| now apply on_substitutions_open, (on_values_refl HTs)].
      apply (on_values_lam HTs), (closed_handle HT); [apply (closed_refl HTs) | apply Hthrice ..].
  Qed.
End Evolution.

(** ** The other techniques need a relation that progresses passively to itself *)

Section Weak.
  Variables R S T : rel term.
  Hypotheses (HR : progress clauses R R T) (HRS : R ⊆ S) (HST : S ⊆ T).
  Hypotheses (HS : closed up_to strong S) (HT : closed up_to any T).
  Let HRT := progress_active _ _ _ _ HR.
  Let Hclauses := progress_clauses _ _ _ _ HR.
  Let HTs := closed_strongly up_to strong T HT.

  Lemma ectx_evolves t s F F' :
    R t s -> R (plugged F) (plugged F') -> on_contexts T F F' -> clauses S T (plug F t) (plug F' s).
  Proof.
    intros H%Hclauses Hplugged HF.
    destruct H as [v s w Hs Hvw | t s H]; [| now apply active_clause, (active_in_contexts HT)].
    apply (clauses_expand _ _ _ _ (plug F' w)); [apply everywhere_plug; [apply HF | exact Hs] |].
    rewrite <- !open_plugged. apply (subst_evolves _ _ HS HT R); auto using on_substitutions_open.
    now apply (progress_weaken _ clauses_monotone _ _ _ _ _ HR).
  Qed.

  Lemma test_answered F F' : context_test R (fun _ => R) F F' -> on_contexts T F F'.
  Proof.
    intros (HF & HF' & H & Hlabels). repeat split; auto. intros l Hl%Hlabels%Hclauses.
    rewrite (raised_raise l F) in *. apply (raise_answered _ _ _ _ _ _ Hl); auto using raised_evaluation.
  Qed.

  Lemma app_evolves t t' s s' : R t t' -> R s s' -> clauses S T (App t s) (App t' s').
  Proof.
    intros H%Hclauses Hs. destruct H as [v t' w Hw (Hvalue & Hvalue' & Htest) | t t' H].
    - apply (clauses_expand _ _ _ _ (App w s'));
        [apply (everywhere_plug _ [AppliedTo s']); [repeat constructor | exact Hw] |].
      assert (Hplugged : R (plugged [ArgumentOf v]) (plugged [ArgumentOf w])).
      { unfold plugged. cbn. now rewrite <- !lift_subst. }
      apply (ectx_evolves _ _ _ _ Hs Hplugged). repeat constructor; auto. now intros l [].
    - apply active_clause, (active_in_contexts HT _ _ [AppliedTo s] [AppliedTo s'] H).
      split; [repeat constructor |]. split; [repeat constructor |]. split; [| now intros l []].
      apply (closed_app HT); [apply (closed_refl HTs) | apply (closed_subst HTs); auto using on_substitutions_renaming].
  Qed.

  Lemma handle_evolves t s cs ds r q :
    R t s -> on_handlers R cs ds -> R r q -> clauses S T (Handle t cs r) (Handle s ds q).
  Proof.
    intros H%Hclauses Hcs%(on_handlers_monotone _ _ HRT) Hr%HRT. apply active_clause.
    destruct H as [v s w Hs Hvw%(on_values_monotone _ _ _ _ HRT) | t s H].
    - assert (Hreturn : forall v cs r, value v -> step (Handle v cs r) (open r v)).
      { intros. left. now apply quiet_contracts, returns. }
      apply (active_expand _ _ _ (Handle w ds q));
        [apply (everywhere_plug _ [Handler ds q]); [repeat constructor | exact Hs] |].
      apply (step_clause _ _ (open r v) _ (open q w)); [| apply reduct_approximates, star_one |];
        try apply Hreturn, Hvw.
      now apply (closed_subst HTs), on_substitutions_open.
    - now apply (active_in_contexts HT _ _ [Handler cs r] [Handler ds q] H), handlers_tested.
  Qed.
End Weak.

Theorem techniques_compatible : compatible clauses up_to strong.
Proof.
  apply (compatible_by_closed _ clauses_monotone _ _ up_to_monotone).
  - intros f R S T Hf HR HS HT t s H. pose proof HR as [HRS HST Hclauses].
    destruct H; try easy; eauto using refl_evolves, diverge_evolves, red_evolves, lam_evolves, subst_evolves.
  - intros f. destruct f; try (now left); right; intros R S T HR _ Honce HST HS HT t s H;
      assert (HRS : R ⊆ S) by (intros a b Hab; apply Honce; now left).
    + inversion H as [| | | | | ? ? F F' Hinner HF | | |].
      apply (ectx_evolves R); auto; [apply HF | now apply (test_answered R S)].
    + inversion H. now apply (app_evolves R).
    + inversion H. now apply (handle_evolves R).
    + inversion H as [| | | | | | | | ? ? F F' Hinner HF]. apply (ectx_evolves R); auto; [apply HF |].
      exact (on_contexts_monotone _ _ _ _ (progress_active _ _ _ _ HR) HF).
Qed.
