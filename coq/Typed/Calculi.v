(** * The calculi by value have what Scott's encoding needs *)

From Diacritic.Typed Require Import Scott.
From Diacritic.Typed Require InLambda InShift InCallcc InHandlers.
From Diacritic.Kernel Require Import Embedding.
From Diacritic.Theory Require Import Reduction.
From Diacritic.Lambda Require Equivalence Similarity.
From Diacritic.Shift Require Equivalence.
From Diacritic.Callcc Require Embedding.
From Diacritic.Handlers Require Equivalence.

(** The laws of substitution are those of the kernel's terms. *)
Section Embedded.
  Context {A : Type} (L : language A) (put : (nat -> A) -> A -> A) (embed : A -> term).
  Hypotheses (injective : forall t s, embed t = embed s -> t = s)
    (on_variable : forall x, embed (variable x) = Var x)
    (on_renamed : forall t xi, embed (Typed.Statement.renamed xi t) = rename xi (embed t))
    (on_put : forall t sigma tau, (forall x, embed (sigma x) = tau x) -> embed (put sigma t) = subst tau (embed t)).

  Lemma embedded_put sigma t : embed (put sigma t) = subst (fun x => embed (sigma x)) (embed t).
  Proof. now apply on_put. Qed.

  Lemma embedded_nothing t sigma : (forall x, sigma x = variable x) -> put sigma t = t.
  Proof. intros H. apply injective. rewrite embedded_put. apply subst_identity. intros x. now rewrite H. Qed.

  Lemma embedded_twice t rho sigma tau : (forall x, put rho (sigma x) = tau x) -> put rho (put sigma t) = put tau t.
  Proof.
    intros H. apply injective. rewrite !embedded_put. apply subst_of_subst. intros x. now rewrite <- H, embedded_put.
  Qed.

  Lemma embedded_renamed t xi sigma : (forall x, variable (xi x) = sigma x) -> Typed.Statement.renamed xi t = put sigma t.
  Proof.
    intros H. apply injective. rewrite embedded_put, on_renamed. apply rename_as_subst. intros x. now rewrite <- H.
  Qed.

  Variables (whole : A -> term) (step : rel term).
  Hypotheses (whole_injective : forall t s, whole t = whole s -> embed t = embed s)
    (forward : forall t u, reduces t u -> step (whole t) (whole u)) (is_deterministic : deterministic step)
    (at_rest : forall v, passable v = true -> normal step (whole v))
    (empty : is_evaluation []) (in_empty : forall t, Typed.Statement.plugged [] t = t :> A).

  Lemma embedded_run t v : gives t v -> star step (whole t) (whole v).
  Proof. intros H. specialize (H _ empty). rewrite !in_empty in H. exact (run_forward forward _ _ H). Qed.

  Lemma embedded_once t v w : gives t v -> gives t w -> passable v = true -> passable w = true -> v = w.
  Proof.
    intros Hv%embedded_run Hw%embedded_run Hv'%at_rest Hw'%at_rest. apply injective, whole_injective.
    symmetry. apply (star_normal step _ _ Hv'). now apply (star_to_normal _ is_deterministic (whole t)).
  Qed.
End Embedded.

(** Proves [by_value], but for [gives_once]. *)
Ltac by_embedding L subst' embed injective on_renamed embed_subst beta AppliedTo' ArgumentOf' :=
  assert (on_put : forall t sigma tau, (forall x, embed (sigma x) = tau x) -> embed (subst' sigma t) = subst tau (embed t))
    by (intros; now apply embed_subst);
  apply (@Build_by_value _ L subst');
  [ reflexivity | reflexivity | reflexivity
  | exact (embedded_nothing L subst' embed injective (fun _ => eq_refl) on_put)
  | exact (embedded_twice subst' embed injective on_put)
  | exact (embedded_renamed L subst' embed injective (fun _ => eq_refl) on_renamed on_put)
  | reflexivity
  | intros t v Hv F HF; apply Operators_Properties.clos_rt1n_step; exact (beta F t v HF Hv)
  | intros t t' s H F HF; exact (H (AppliedTo' s :: F) HF)
  | intros v s s' Hv H F HF; exact (H (ArgumentOf' v :: F) (andb_true_intro (conj Hv HF)))
  | ].

Module OfLambda.
  Import Lambda.Equivalence Lambda.Similarity.

  Lemma injective t : forall s, embed t = embed s -> t = s.
  Proof. induction t; intros [] E; try discriminate E; injection E; intros; f_equal; auto. Qed.

  Lemma on_renamed : forall t xi, embed (S.rename xi t) = rename xi (embed t).
  Proof. subtermwise S.term_ind; auto. Qed.

  Definition laws : by_value InLambda.this_language.
  Proof.
    by_embedding InLambda.this_language S.subst embed injective on_renamed embed_subst S.beta S.AppliedTo S.ArgumentOf.
    apply (embedded_once InLambda.this_language embed injective embed step); auto using embed_step, step_deterministic; try reflexivity.
    intros v Hv. now apply value_normal, embed_value.
  Defined.

  Theorem same_value_equivalent t s v :
    @gives _ InLambda.this_language t v -> @gives _ InLambda.this_language s v -> S.equivalent t s.
  Proof.
    intros Ht Hs C _ _. specialize (Ht [] eq_refl). specialize (Hs [] eq_refl). apply (run_forward embed_step) in Ht, Hs.
    split; apply (approximates similar (closed_refl similar_strongly) similar_lam (closed_app similar_preserved) similar_adequate);
      (eapply (closed_red similar_strongly); [eassumption .. | apply (closed_refl similar_strongly)]).
  Qed.
End OfLambda.

Module OfShift.
  Import Shift.Equivalence.

  Lemma injective t : forall s, embed t = embed s -> t = s.
  Proof. induction t; intros [] E; try discriminate E; inversion E; f_equal; auto. Qed.

  Lemma on_renamed : forall t xi, embed (S.rename xi t) = rename xi (embed t).
  Proof. subtermwise S.term_ind; auto. Qed.

  Definition laws : by_value InShift.this_language.
  Proof.
    by_embedding InShift.this_language S.subst embed injective on_renamed embed_subst S.beta S.AppliedTo S.ArgumentOf.
    apply (embedded_once InShift.this_language embed injective embed step); auto using embed_step, step_deterministic; try reflexivity.
    intros v Hv. apply (observe_normal _ Separation.Returns). now destruct v.
  Defined.

  Theorem same_value_equivalent t s v :
    @gives _ InShift.this_language t v -> @gives _ InShift.this_language s v -> S.equivalent t s.
  Proof.
    intros Ht Hs. specialize (Ht [] eq_refl). specialize (Hs [] eq_refl). apply (run_forward embed_step) in Ht, Hs.
    apply bisimilar_equivalent.
    split; (eapply (closed_red similar_strongly); [eassumption .. | apply (closed_refl similar_strongly)]).
  Qed.
End OfShift.

Module OfCallcc.
  Import Callcc.Embedding.

  Lemma injective t : forall s, embed t = embed s -> t = s.
  Proof. induction t; intros [] E; try discriminate E; inversion E; f_equal; auto. Qed.

  Lemma on_renamed : forall t xi, embed (S.rename xi t) = rename xi (embed t).
  Proof. subtermwise S.term_ind; auto. Qed.

  Definition laws : by_value InCallcc.this_language.
  Proof.
    by_embedding InCallcc.this_language S.subst embed injective on_renamed embed_subst S.beta S.AppliedTo S.ArgumentOf.
    apply (embedded_once InCallcc.this_language embed injective bare step); auto using embed_step, step_deterministic; try reflexivity.
    - now injection 1.
    - intros v Hv. apply value_normal. now destruct v.
  Defined.
End OfCallcc.

Module OfHandlers.
  Import Handlers.Equivalence.

  Lemma injective : forall t s, embed t = embed s -> t = s.
  Proof.
    fix IH 1. intros t s E. destruct t as [| | | | t cs r], s as [| | | | s ds q]; try discriminate E; injection E; intros; f_equal; auto.
    match goal with H : _ cs = _ ds |- _ => revert H end. clear - IH. revert ds.
    induction cs as [| [l a] cs IHcs]; intros [| [m b] ds] E; try discriminate E; [reflexivity |].
    injection E as -> Ha Hcs. f_equal; [f_equal; apply IH, Ha | apply IHcs, Hcs].
  Qed.

  Lemma on_renamed : forall t xi, embed (S.rename xi t) = rename xi (embed t).
  Proof. subtermwise statement_induction; auto. Qed.

  Definition laws : by_value InHandlers.this_language.
  Proof.
    by_embedding InHandlers.this_language S.subst embed injective on_renamed embed_subst S.beta S.AppliedTo S.ArgumentOf.
    apply (embedded_once InHandlers.this_language embed injective embed step); auto using embed_step, step_deterministic; try reflexivity.
    intros v Hv. apply value_normal. now destruct v.
  Defined.

  Theorem same_value_equivalent t s v :
    @gives _ InHandlers.this_language t v -> @gives _ InHandlers.this_language s v -> S.equivalent t s.
  Proof.
    intros Ht Hs. specialize (Ht [] eq_refl). specialize (Hs [] eq_refl). apply (run_forward embed_step) in Ht, Hs.
    apply alike_equivalent. split; apply similar_approximates;
      (eapply (closed_red similar_strongly); [eassumption .. | apply (closed_refl similar_strongly)]).
  Qed.
End OfHandlers.
