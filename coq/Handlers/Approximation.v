(** * Approximation in every evaluation context and under every substitution *)

From Diacritic.Handlers Require Export Next.

(** [t] ends as [o], and performs at most [n] operations on the way. *)
Inductive ends : nat -> term -> outcome -> Prop :=
| ends_value n v : value v -> ends n v Returns
| ends_stuck n F l v : passes F l -> value v -> ends n (raise F l v) ControlStuck
| ends_quiet n t u o : quiet t u -> ends n u o -> ends n t o
| ends_performs n t u o : performs t u -> ends n u o -> ends (S n) t o.

Definition halts (t : term) (o : outcome) := exists n, ends n t o.

Lemma ends_normal n t o : ends n t o -> normal step t ->
  (value t /\ o = Returns) \/ (exists F l v, t = raise F l v /\ passes F l /\ value v /\ o = ControlStuck).
Proof.
  intros H Hnormal. destruct H as [| | n t u o H | n t u o H]; [auto | eauto 8 | |]; destruct (Hnormal u);
    now constructor.
Qed.

Lemma ends_step n t u o : ends n t o -> step t u ->
  (quiet t u /\ ends n u o) \/ (performs t u /\ exists m, n = S m /\ ends m u o).
Proof.
  intros H Hstep. destruct H as [n v Hv | n F l v HF Hv | n t u' o H | n t u' o H].
  - destruct (value_normal _ Hv _ Hstep).
  - destruct (stuck_normal _ _ _ HF Hv _ Hstep).
  - rewrite (step_deterministic _ _ _ Hstep (or_introl H)). auto.
  - rewrite (step_deterministic _ _ _ Hstep (or_intror H)). eauto.
Qed.

Lemma ends_after_quiet n t u o : quiet t u -> ends n t o -> ends n u o.
Proof.
  intros Hquiet H. destruct (ends_step _ _ u _ H (or_introl Hquiet)) as [[] | [Hperforms _]]; [assumption |].
  destruct (quiet_or_performs _ _ _ Hquiet Hperforms).
Qed.

Lemma ends_after_performs n t u o : performs t u -> ends n t o -> exists m, n = S m /\ ends m u o.
Proof.
  intros Hperforms H. destruct (ends_step _ _ u _ H (or_intror Hperforms)) as [[Hquiet _] | []]; [| assumption].
  destruct (quiet_or_performs _ _ _ Hquiet Hperforms).
Qed.

Lemma value_ends n v o : value v -> ends n v o -> o = Returns.
Proof.
  intros Hv H. destruct (ends_normal _ _ _ H (value_normal _ Hv)) as [[] | (F & l & w & -> & _)]; [assumption |].
  now apply plug_app_not_value in Hv.
Qed.

Lemma stuck_ends n F l v o : passes F l -> value v -> ends n (raise F l v) o -> o = ControlStuck.
Proof.
  intros HF Hv H. destruct (ends_normal _ _ _ H (stuck_normal _ _ _ HF Hv)) as [[Hvalue _] | (? & ? & ? & ?)]; [| easy].
  now apply plug_app_not_value in Hvalue.
Qed.

Lemma call_never_ends n F x v o : evaluation F -> value v -> ~ ends n (call F x v) o.
Proof.
  intros HF Hv H.
  destruct (ends_normal _ _ _ H (call_normal _ _ _ HF Hv)) as [[Hvalue _] | (G & l & w & Heq & [HG _] & Hw & _)].
  - now apply plug_app_not_value in Hvalue.
  - now apply same_focus in Heq as (_ & [=] & _).
Qed.

Lemma halts_before t u o : t -->* u -> halts u o -> halts t o.
Proof.
  induction 1 as [| t t' u [H | H] _ IH]; [easy | |]; intros [n Hn]%IH; eexists; eauto using ends.
Qed.

(** ** Two preorders *)

Definition everywhere (Q : rel term) : rel term := fun t s =>
  forall F sigma, evaluation F -> values sigma -> Q (plug F (subst sigma t)) (plug F (subst sigma s)).

(** [s] halts wherever [t] does, and in the same way. *)
Definition approximates := everywhere (fun t s => forall o, halts t o -> halts s o).

(** The same, with no more operations. Other steps are free. *)
Definition improves := everywhere (fun t s => forall n o, ends n t o -> ends n s o).

Infix "⊑" := approximates (at level 70).
Infix "≼" := improves (at level 70).

Lemma everywhere_here Q t s : everywhere Q t s -> Q t s.
Proof. intros H. specialize (H [] Var (Forall_nil _) values_var). now rewrite !subst_var in H. Qed.

Lemma everywhere_plug Q G t s : evaluation G -> everywhere Q t s -> everywhere Q (plug G t) (plug G s).
Proof.
  intros HG H F sigma HF Hsigma. rewrite !subst_plug, <- !plug_app.
  apply H; [apply all_frames_app; [apply evaluation_subst |] |]; assumption.
Qed.

Lemma everywhere_subst Q tau t s : values tau -> everywhere Q t s -> everywhere Q (subst tau t) (subst tau s).
Proof.
  intros Htau H F sigma HF Hsigma. rewrite !subst_subst. apply H; [exact HF |]. intros x. now apply value_subst.
Qed.

Lemma approximates_refl t : t ⊑ t.
Proof. easy. Qed.

Lemma improves_refl t : t ≼ t.
Proof. easy. Qed.

Lemma approximates_trans : transitive approximates.
Proof. intros t u s H1 H2 F sigma HF Hsigma o H. now apply H2, H1. Qed.

Lemma improves_trans : transitive improves.
Proof. intros t u s H1 H2 F sigma HF Hsigma n o H. now apply H2, H1. Qed.

Lemma improves_approximates t s : t ≼ s -> t ⊑ s.
Proof. intros H F sigma HF Hsigma o [n Hn]. exists n. now apply H. Qed.

Lemma reduct_approximates s s' : s -->* s' -> s' ⊑ s.
Proof.
  intros H F sigma HF Hsigma o. apply halts_before.
  apply (star_map step step (fun t => plug F (subst sigma t))); auto using step_plug, step_subst.
Qed.

Lemma quiet_improves t u : quiet t u -> t ≼ u /\ u ≼ t.
Proof.
  intros H. split; intros F sigma HF Hsigma n o; [apply ends_after_quiet | apply ends_quiet];
    auto using quiet_plug, quiet_subst.
Qed.

Global Hint Resolve approximates_refl improves_refl : core.
