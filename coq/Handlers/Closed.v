(** * Values and contexts, in a relation that the techniques preserve *)

From Diacritic.Handlers Require Export Bisimulation.

Lemma subst_raised sigma l F : subst (up (up sigma)) (raised l F) = raised l (subst_context sigma F).
Proof. unfold raised. now rewrite subst_plug, !subst_context_up_lift. Qed.

Lemma raised_at l F f v : subst (v .: f .: Var) (raised l F) = plug F (App f (App (Do l) v)).
Proof.
  unfold raised, lift_context. rewrite subst_plug, (subst_context_of_subst _ _ _ (f .: Var)) by reflexivity.
  now rewrite (subst_context_of_subst _ _ _ Var), subst_context_identity.
Qed.

Lemma raised_app l F G : raised l (F ++ G) = plug (lift_context (lift_context G)) (raised l F).
Proof. unfold raised, lift_context. now rewrite !subst_context_app, plug_app. Qed.

Section Closed.
  Context {S : rel term}.
  Hypothesis HS : closed up_to strong S.

  Lemma closed_refl t : S t t.
  Proof. apply (HS Refl I). constructor. Qed.

  Lemma closed_red t t' s s' : t -->* t' -> s -->* s' -> S t' s' -> S t s.
  Proof. intros. apply (HS Red I). econstructor; eassumption. Qed.

  Lemma closed_subst t s sigma tau : S t s -> on_substitutions S sigma tau -> S (subst sigma t) (subst tau s).
  Proof. intros. apply (HS (Subst None) I). now constructor. Qed.

  Lemma on_values_refl v : value v -> on_values S v v.
  Proof. repeat split; auto using closed_refl. Qed.

  Lemma on_values_lam t s : S t s -> on_values S (Lam t) (Lam s).
  Proof. repeat split. apply (closed_red _ t _ s); [apply star_one; left; apply quiet_applied .. | assumption]. Qed.

  Lemma on_handlers_subst cs ds sigma tau : on_handlers S cs ds -> on_substitutions S sigma tau ->
    on_handlers S (on_clauses (subst sigma) cs) (on_clauses (subst tau) ds).
  Proof.
    intros H Hsigma. induction H as [| [l a] [m b] cs ds [Hl Hab] _ IH]; constructor; [| exact IH].
    split; [exact Hl | now apply closed_subst].
  Qed.

  Lemma raising_subst t s sigma tau :
    raising S t s -> on_substitutions S sigma tau -> raising S (subst sigma t) (subst tau s).
  Proof.
    intros H Hsigma. destruct (on_substitutions_values _ _ _ Hsigma) as [Hleft Hright].
    destruct H as [t t1 t2 s s' Ht Hperforms Hs H | t s F F' l v w Ht Hs HF HF' Hvw H];
      apply (everywhere_subst _ _ _ _ Hleft) in Ht; apply (everywhere_subst _ _ _ _ Hright) in Hs.
    - apply (handled _ _ _ _ _ _ Ht (performs_subst _ _ _ Hleft Hperforms) Hs). now apply closed_subst.
    - rewrite subst_raise in Ht, Hs.
      apply (control_stuck _ _ _ _ _ _ _ _ Ht Hs); auto using passes_subst, (on_values_subst closed_subst).
      rewrite <- !subst_plugged. auto using closed_subst, (on_substitutions_up closed_subst).
  Qed.

  Lemma on_contexts_subst F F' sigma tau :
    on_contexts S F F' -> on_substitutions S sigma tau -> on_contexts S (subst_context sigma F) (subst_context tau F').
  Proof.
    intros (HF & HF' & H & Hlabels) Hsigma. destruct (on_substitutions_values _ _ _ Hsigma).
    repeat split; try now apply evaluation_subst.
    - rewrite <- !subst_plugged. auto using closed_subst, (on_substitutions_up closed_subst).
    - intros l. rewrite !handles_subst, <- !subst_raised. auto using raising_subst, (on_substitutions_up closed_subst).
  Qed.

  Lemma on_contexts_lift F F' : on_contexts S F F' -> on_contexts S (lift_context F) (lift_context F').
  Proof. intros H. now apply on_contexts_subst, on_substitutions_renaming. Qed.

  Lemma raising_refl F l v : evaluation F -> value v -> raising S (raise F l v) (raise F l v).
  Proof.
    intros HF Hv. destruct (handles_decidable F l) as [(c & Hc)%handles_catches | Hl].
    - assert (H : performs (raise F l v) (resumed c v)) by now constructor.
      apply (handled _ _ _ _ _ (resumed c v) (improves_refl _) H); [| apply closed_refl].
      apply reduct_approximates, star_one. now right.
    - apply (control_stuck _ _ _ F F l v v); auto using on_values_refl, closed_refl; now split.
  Qed.

  Lemma on_contexts_refl F : evaluation F -> on_contexts S F F.
  Proof.
    intros HF. repeat split; auto using closed_refl. intros l _.
    rewrite raised_raise. auto using raising_refl, raised_evaluation.
  Qed.
End Closed.

Section FreelyClosed.
  Context {T : rel term}.
  Hypothesis HT : closed up_to any T.
  Let HTs := closed_strongly up_to strong T HT.

  Lemma closed_ectx t s F F' : T t s -> on_contexts T F F' -> T (plug F t) (plug F' s).
  Proof. intros. apply (HT EctxAnswered I). now constructor. Qed.

  Lemma closed_app t t' s s' : T t t' -> T s s' -> T (App t s) (App t' s').
  Proof. intros. apply (HT Application I). now constructor. Qed.

  Lemma closed_handle t s cs ds r q : T t s -> on_handlers T cs ds -> T r q -> T (Handle t cs r) (Handle s ds q).
  Proof. intros. apply (HT Handling I). now constructor. Qed.

  Lemma plugged_in_contexts E E' F F' :
    T (plugged E) (plugged E') -> on_contexts T F F' -> T (plugged (E ++ F)) (plugged (E' ++ F')).
  Proof. intros H HF. rewrite !plugged_app. now apply closed_ectx, (on_contexts_lift HTs). Qed.

  (** The heart of the proof: the test for [f (do l x)] serves for an operation raised from any context. *)
  Lemma stuck_in_contexts E E' F F' l v w :
    passes E l -> passes E' l -> on_values T v w -> T (plugged E) (plugged E') -> on_contexts T F F' ->
    raising T (plug F (raise E l v)) (plug F' (raise E' l w)).
  Proof.
    intros HE HE' Hvw Hinner Hcontexts. pose proof Hcontexts as (HF & HF' & _ & Hlabels).
    assert (Hcases : (handles F l \/ handles F' l) \/ (passes F l /\ passes F' l)).
    { unfold passes. destruct (handles_decidable F l), (handles_decidable F' l); tauto. }
    destruct Hcases as [Htest%Hlabels | [Hpasses Hpasses']].
    - apply (raising_subst HTs _ _ (v .: reified E .: Var) (w .: reified E' .: Var)) in Htest.
      + rewrite !raised_at in Htest. revert Htest. apply raising_expand; [| apply improves_approximates];
          apply everywhere_plug; try apply expansion; now try apply Hvw.
      + now apply on_substitutions_extend, on_substitutions_open, (on_values_lam HTs).
    - rewrite !plug_raise.
      apply (control_stuck _ _ _ (E ++ F) (E' ++ F') l v w); auto using passes_app, plugged_in_contexts.
  Qed.

  Lemma raising_in_contexts t s F F' : raising T t s -> on_contexts T F F' -> raising T (plug F t) (plug F' s).
  Proof.
    intros H Hcontexts. pose proof Hcontexts as (HF & HF' & _).
    destruct H as [t t1 t2 s s' Ht Hperforms Hs H | t s E E' l v w Ht Hs];
      apply (everywhere_plug _ _ _ _ HF) in Ht; apply (everywhere_plug _ _ _ _ HF') in Hs.
    - apply (handled _ _ _ _ _ _ Ht (performs_plug _ _ _ HF Hperforms) Hs). now apply closed_ectx.
    - now apply (raising_expand _ _ _ _ _ Ht Hs), stuck_in_contexts.
  Qed.

  (** The test holds also for the labels that neither context handles. *)
  Lemma on_contexts_raised F F' l : on_contexts T F F' -> raising T (raised l F) (raised l F').
  Proof.
    intros H%(on_contexts_lift HTs)%(on_contexts_lift HTs). refine (raising_in_contexts _ _ _ _ _ H).
    apply (raising_refl HTs [ArgumentOf (Var 1)]); repeat constructor.
  Qed.

  Lemma on_contexts_app E E' F F' : on_contexts T E E' -> on_contexts T F F' -> on_contexts T (E ++ F) (E' ++ F').
  Proof.
    intros HE HF. repeat split; try (apply all_frames_app; [apply HE | apply HF]).
    - apply plugged_in_contexts; [apply HE | exact HF].
    - intros l _. rewrite !raised_app. apply raising_in_contexts; auto using on_contexts_raised, (on_contexts_lift HTs).
  Qed.

  Lemma active_in_contexts t s F F' : active T t s -> on_contexts T F F' -> active T (plug F t) (plug F' s).
  Proof.
    intros H Hcontexts. pose proof Hcontexts as (HF & HF' & _).
    destruct H as [t t' s s' Ht Hs H | E x v s E' w Hs Hvw HE | t s H];
      try apply (everywhere_plug _ _ _ _ HF') in Hs.
    - apply (step_clause _ _ _ _ _ (step_plug _ _ _ HF Ht) Hs). now apply closed_ectx.
    - rewrite plug_call in Hs. rewrite plug_call. now apply (open_stuck_clause _ _ _ _ _ _ _ Hs), on_contexts_app.
    - now apply raise_clause, raising_in_contexts.
  Qed.
End FreelyClosed.
