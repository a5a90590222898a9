(** * From the kernel's terms to contextual equivalence with [shift] and [reset] *)

From Diacritic.Shift Require Export Embedding Similarity.

Lemma similar_fill C t s : similar (embed t) (embed s) -> similar (embed (S.fill C t)) (embed (S.fill C s)).
Proof.
  intros H. induction C; cbn; auto using (closed_refl similar_strongly), (closed_lam similar_strongly),
    (closed_reset similar_strongly), (closed_app similar_preserved).
Qed.

Theorem bisimilar_equivalent t s : bisimilar (embed t) (embed s) -> S.equivalent t s.
Proof.
  intros [Hts Hst] C _ _. apply (similar_fill C), similar_adequate in Hts, Hst.
  rewrite !embed_terminates, !embed_control_stuck. tauto.
Qed.

(** ** Separating contexts *)

Definition observe (u : term) : option outcome :=
  match form_of (is_pure ByValue) u with Finished => Some Returns | Shifting _ _ => Some ControlStuck | _ => None end.

Definition context_for (e : separation) : S.context :=
  S.InArgument (term_of (observer e)) (Nat.iter (binders e) S.InLam S.Hole).

Definition refutes (e : separation) (t s : S.term) : bool :=
  let p := S.fill (context_for e) t in
  let q := S.fill (context_for e) s in
  S.is_closed 0 p && S.is_closed 0 q && separates next certifies observe e (embed p) (embed q).

Definition ends (t : term) (o : outcome) : Prop :=
  match o with Returns => returns t | ControlStuck => gets_stuck t | Diverges => diverges step t end.

Lemma observed t u o : t -->* u -> observe u = Some o -> ends t o.
Proof.
  unfold observe. intros Hrun. destruct (form_of_spec (is_pure ByValue) u) as [v | | | E v |]; intros [= <-].
  - now exists v.
  - now exists E, v.
Qed.

Lemma observe_normal u o : observe u = Some o -> normal step u.
Proof. intros H u' Hstep%step_form%form_of_complete. unfold observe in H. now rewrite Hstep in H. Qed.

Lemma ends_observed t o : ends t o -> o = Diverges \/ exists u, t -->* u /\ observe u = Some o.
Proof.
  unfold observe. destruct o; [intros (v & Hrun & Hv) | intros (E & v & Hrun & HE & Hv) | now left]; right.
  - exists v. now rewrite (form_of_complete _ _ (value_form _ _ Hv)).
  - exists (shifting E v). now rewrite (form_of_complete _ _ (shifting_form _ _ _ HE Hv)).
Qed.

Lemma ends_unique t o o' : ends t o -> ends t o' -> o = o'.
Proof.
  intros H H'.
  destruct (ends_observed _ _ H) as [-> | (u & Hrun & Hu)], (ends_observed _ _ H') as [-> | (u' & Hrun' & Hu')].
  - reflexivity.
  - destruct (diverges_not_normal _ step_deterministic _ _ H Hrun' (observe_normal _ _ Hu')).
  - destruct (diverges_not_normal _ step_deterministic _ _ H' Hrun (observe_normal _ _ Hu)).
  - pose proof (star_to_normal _ step_deterministic _ _ _ Hrun Hrun' (observe_normal _ _ Hu')) as Hsame.
    apply (star_normal _ _ _ (observe_normal _ _ Hu)) in Hsame. congruence.
Qed.

Lemma replayed e t o : replay next certifies observe e (embed t) = Some o -> ends (embed t) o.
Proof.
  assert (Hitself : instances ByValue (inst (reading [] []) Var Var)) by auto using reading_admissible.
  intros H. destruct (replay_sound _ _ _ next_sound certifies_sound _ _ _ _ H Hitself)
    as [(u & Hrun & _ & Hu) | [-> Hloops]]; rewrite inst_embed in * by reflexivity; [| exact Hloops].
  revert Hu. unfold observe. destruct (form_of_spec (is_pure ByValue) u) as [v Hv | | | E v HE Hv |]; intros [= <-].
  - eexists. split; [exact Hrun | auto].
  - unfold shifting in Hrun. rewrite inst_plug in Hrun. do 2 eexists. split; [exact Hrun |]. split; [| auto].
    apply pure_inst; auto using reading_admissible. revert HE. apply Forall_impl.
    intros f Hf. unfold is_pure_pattern. now rewrite Hf.
Qed.

Theorem separated e t s : refutes e t s = true -> ~ S.equivalent t s.
Proof.
  intros [[Ht Hs]%andb_prop (x & y & Hx%replayed & Hy%replayed & Hdiffer)%differ_spec]%andb_prop H.
  specialize (H _ Ht Hs). rewrite !embed_terminates, !embed_control_stuck in H. destruct H as [Hreturns Hstuck].
  apply Hdiffer. destruct x.
  - apply (ends_unique _ Returns y (proj1 Hreturns Hx) Hy).
  - apply (ends_unique _ ControlStuck y (proj1 Hstuck Hx) Hy).
  - destruct y; [| | reflexivity]; apply (ends_unique _ _ _ Hx); [now apply Hreturns | now apply Hstuck].
Qed.
