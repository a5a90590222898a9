(** * Why the obligations [do l] are passive, and why [subst] may not take [do l] out of them

    What is derived under those two restrictions answers the operation itself, as the clause for a call demands. *)

From Diacritic.Handlers Require Export Similarity.

Definition spared_by (l : label) : option string := match l with Raise l => Some l | _ => None end.

(** The techniques that an obligation with this label may use. *)
Definition allowed (l : label) (f : rule) : Prop :=
  match f with
  | Subst spared => spared = spared_by l
  | Ectx | Application | Handling => is_passive l = false
  | EctxAnswered => False
  | _ => True
  end.

Definition derived (l : label) : rel term -> rel term := closure up_to (allowed l).

(** The kernel's rows. *)
Inductive fits (R : rel term) : rel term :=
| values_fit v w : on_values (derived Value R) v w -> fits R v w
| calls_fit F F' x v w :
    on_values (derived Step R) v w -> context_test (derived Step R) (fun l => derived (Raise l) R) F F' ->
    fits R (call F x v) (call F' x w)
| operations_fit F F' l v w :
    passes F l -> passes F' l -> on_values (derived Step R) v w -> derived Step R (plugged F) (plugged F') ->
    fits R (raise F l v) (raise F' l w).

Lemma derived_by l R f t s : allowed l f -> concludes (derived l R) f t s -> derived l R t s.
Proof. intros Hf. exact (closure_closed _ _ up_to_monotone R f Hf t s). Qed.

Lemma up_to_mirror f R t s : f <> EctxAnswered -> up_to f R t s -> up_to f (fun t s => R s t) s t.
Proof.
  unfold up_to. intros Hf H.
  destruct H as [| | | | ? ? ? ? ? ? H | ? ? ? ? ? (? & ? & ? & H) | | ? ? ? ? ? ? ? H |]; try easy; econstructor;
    eauto.
  - now apply on_substitutions_mirror.
  - repeat split; auto. intros l Hl. apply H. tauto.
  - clear Hf. induction H; constructor; intuition.
Qed.

Lemma derived_symmetric l R : symmetric R -> symmetric (derived l R).
Proof.
  intros HR. apply (closure_least _ _ R (fun t s => derived l R s t)).
  - intros t s H. apply closure_base, HR, H.
  - intros f Hf t s H. apply (derived_by _ _ f _ _ Hf). apply up_to_mirror in H; [exact H | now intros ->].
Qed.

Section Sound.
  Variable R : rel term.
  Let X := R ∪ alike.
  Let S := closure up_to strong X.
  Let T := closure up_to any X.
  Let HS : closed up_to strong S := closure_closed _ _ up_to_monotone X.
  Let HT : closed up_to any T := closure_closed _ _ up_to_monotone X.

  Hypothesis answered : R ⊆ answers step derived fits X.

  Lemma derived_freely l : derived l X ⊆ T.
  Proof. apply closure_least; [apply closure_base | intros f _; now apply HT]. Qed.

  Lemma derived_strongly : derived Value X ⊆ S.
  Proof. apply closure_least; [apply closure_base | intros f Hf; apply HS; now destruct f]. Qed.

  (** Every case but that of two calls, which needs the next lemmas. *)
  Lemma known_clauses t s : X t s ->
    clauses S T t s
    \/ exists F F' x v w, t = call F x v /\ call F' x w ⊑ s /\ on_values T v w
         /\ context_test (derived Step X) (fun l => derived (Raise l) X) F F'.
  Proof.
    intros [[(t' & s' & Ht & Hs%reduct_approximates & H) | (s' & Hs%reduct_approximates & H)]%answered | [H _]].
    - left. now apply active_clause, (step_clause _ _ _ _ _ Ht Hs), (derived_freely Step).
    - destruct H as [v w H | F F' x v w H | F F' l v w HF HF' H Hplugged];
        [left | apply (on_values_monotone _ _ _ _ (derived_freely _)) in H ..]; [| right; eauto 10 | left].
      + now apply (value_clause _ _ _ _ _ Hs), (on_values_monotone _ _ _ _ derived_strongly).
      + now apply active_clause, raise_clause, (control_stuck _ _ _ _ _ _ _ _ (improves_refl _) Hs HF HF' H),
          (derived_freely Step).
    - left. now apply approximates_clauses.
  Qed.

  Definition answers_raise (l : string) : rel term := fun t s =>
    T t s /\ forall F v, t = raise F l v -> evaluation F -> value v -> raising T t s.

  Lemma known_raising l : X ⊆ answers_raise l.
  Proof.
    intros t s H. split; [now apply closure_base |]. intros F v -> HF Hv.
    destruct (known_clauses _ _ H) as [Hclauses | (G & _ & x & a & _ & Heq & _ & [Ha _] & [HG _])].
    - now apply (raise_answered _ _ _ _ _ _ Hclauses).
    - now apply same_focus in Heq as (_ & [=] & _).
  Qed.

  Lemma allowed_raising l : closed up_to (allowed (Raise l)) (answers_raise l).
  Proof.
    assert (Hactive : answers_raise l ⊆ T) by now intros t s [].
    intros f Hf t s H. split; [apply (HT f I), (up_to_monotone _ _ _ Hactive), H |]. intros F v Ht HF Hv.
    assert (Hclauses : clauses S T t s -> raising T t s) by (intros Hc; subst; now apply (raise_answered S)).
    destruct H as [t | t s | t t' s s' Hleft Hright [H IH] | t s | ? t s sigma tau [_ IH] Hsigma Hspares _ | | | |];
      try easy.
    - now apply Hclauses, refl_evolves.
    - now apply Hclauses, diverge_evolves.
    - destruct Hleft as [t | t u t' Hstep Hrest]; [| now apply Hclauses, (red_steps _ _ HT _ u t' _ s')].
      apply (raising_expand _ _ _ _ _ (improves_refl _) (reduct_approximates _ _ Hright)). eauto.
    - exfalso. apply (plug_app_not_value F (Do l) v). fold (raise F l v). now rewrite <- Ht.
    - (* The substitution does not put the operation in, so [t] raises it already. *)
      apply (on_substitutions_monotone _ _ _ _ Hactive) in Hsigma.
      apply subst_raises in Ht as (G & w & Ht & HG & Hw & _); auto; [| apply (on_substitutions_values _ _ _ Hsigma)].
      apply (raising_subst (closed_strongly _ _ _ HT)); eauto.
  Qed.

  Lemma test_raising F F' : context_test (derived Step X) (fun l => derived (Raise l) X) F F' -> on_contexts T F F'.
  Proof.
    intros (HF & HF' & H & Hlabels). repeat split; [assumption .. | now apply (derived_freely Step) |].
    intros l Hl%Hlabels. apply (closure_least _ _ _ _ (known_raising l) (allowed_raising l)) in Hl as [_ Hl].
    now apply (Hl _ _ (raised_raise l F)); [apply raised_evaluation |].
  Qed.

  Theorem derived_approximates : derived Goal X ⊆ approximates.
  Proof.
    intros t s H%derived_freely. apply similar_approximates. revert t s H.
    apply (compatible_sound _ clauses_monotone _ _ up_to_monotone techniques_compatible).
    intros t s [H | (F & F' & x & v & w & -> & Hs & Hvw & HF%test_raising)]%known_clauses; [exact H |].
    now apply active_clause, (open_stuck_clause _ _ _ _ _ _ _ Hs).
  Qed.
End Sound.
