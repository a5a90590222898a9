(** * Termination, counted in steps

    A context or a substitution never shortens the way to a normal form. *)

From Diacritic.ByName Require Export Reduction.

Section Termination.
  Variable v : variant.

  (** A normal form is at most [n] steps away. *)
  Inductive ends_in : nat -> term -> Prop :=
  | ends_later n t u : weak_step t u -> ends_in n u -> ends_in (S n) t
  | ends_neutral n x t : neutral x t -> ends_in n t
  | ends_lazily n t : v = Lazy -> ends_in n (Lam t)
  | ends_inside n t : ends_in n t -> ends_in n (Lam t).

  Definition endless (t : term) := forall n, ~ ends_in n t.

  Local Hint Constructors ends_in : core.

  Lemma ends_in_more n t : ends_in n t -> ends_in (S n) t.
  Proof. induction 1; eauto. Qed.

  Lemma ends_after_weak_step n t u : ends_in n t -> weak_step t u -> exists m, n = S m /\ ends_in m u.
  Proof.
    intros [m a u' Hu' H | m x a Ha | m a _ | m a _] Hstep; try now apply lam_normal in Hstep.
    - rewrite (weak_step_deterministic _ _ _ Hstep Hu'). eauto.
    - destruct (neutral_normal _ _ Ha _ Hstep).
  Qed.

  Lemma ends_body n t : v = Head -> ends_in n (Lam t) -> ends_in n t.
  Proof.
    intros Hv H. inversion H as [? ? ? Hstep | | |]; [now apply lam_normal in Hstep | easy | congruence | easy].
  Qed.

  Lemma ends_after_step t u : step v t u -> forall n, ends_in n t -> exists m, n = S m /\ ends_in m u.
  Proof.
    induction 1 as [t u Hstep | t u Hv _ IH]; intros n H; [eauto using ends_after_weak_step |].
    destruct (IH _ (ends_body _ _ Hv H)) as (m & -> & Hu). eauto.
  Qed.

  Lemma ends_after_run t u n : star (step v) t u -> ends_in n t -> ends_in n u.
  Proof.
    induction 1 as [| t t' u Hstep _ IH]; intros H; [exact H |].
    destruct (ends_after_step _ _ Hstep _ H) as (m & -> & Hm). now apply IH, ends_in_more.
  Qed.

  Lemma ends_before_run t u n : t -->* u -> ends_in n u -> exists m, ends_in m t.
  Proof. induction 1 as [| t t' u Hstep _ IH]; intros H; [| destruct (IH H)]; eauto. Qed.

  Lemma ends_of_subst n t sigma : ends_in n (subst sigma t) -> ends_in n t.
  Proof.
    intros H. remember (subst sigma t) as a eqn:Ha. revert t sigma Ha.
    induction H as [n a b Hstep _ IH | n x a Hn | n a Hv | n a _ IH]; intros t sigma Ha;
      (destruct (forms t) as [[u Hu] | [[body ->] | [y Hy]]]; [| | now apply (ends_neutral _ y)]);
      try (pose proof (weak_step_subst sigma _ _ Hu) as Hsubst; rewrite <- Ha in Hsubst);
      try now apply lam_normal in Hsubst.
    - apply (ends_later _ _ _ Hu), (IH _ sigma), (weak_step_deterministic _ _ _ Hstep Hsubst).
    - subst a. now apply lam_normal in Hstep.
    - destruct (neutral_normal _ _ Hn _ Hsubst).
    - now subst a.
    - auto.
    - injection Ha as Ha. eauto.
  Qed.

  Lemma ends_of_function n : forall t s, ends_in n (App t s) -> ends_in n t.
  Proof.
    induction n as [n IH] using lt_wf_ind. intros t s H.
    destruct (forms t) as [[u Hu] | [[body ->] | [y Hy]]]; [| | eauto].
    - destruct (ends_after_weak_step _ _ _ H (in_function _ _ s Hu)) as (m & -> & Hm). eauto.
    - destruct (ends_after_weak_step _ _ _ H (beta _ _)) as (m & -> & Hm%ends_of_subst). auto using ends_in_more.
  Qed.

  Lemma ends_of_applied n t : ends_in n (applied t) -> ends_in n t.
  Proof. intros H%ends_of_function. rewrite lift_subst in H. exact (ends_of_subst _ _ _ H). Qed.

  Lemma ends_of_plug n E : pure ByName E -> forall t, ends_in n (plug E t) -> ends_in n t.
  Proof. induction 1 as [| [] E Hf _ IH]; try easy. now intros t H%IH%ends_of_function. Qed.

  Lemma head_normal_ends n k h : head_normal k h -> ends_in n h.
  Proof. induction 1; eauto. Qed.

  (** ** No end is the same as divergence *)

  Lemma ends_or_steps t : ends_in 0 t \/ exists u, step v t u.
  Proof.
    induction t as [| t IH | | | | | | | | |];
      try match goal with |- ends_in 0 ?a \/ _ => destruct (forms a) as [[? ?] | [[? [=]] | [? ?]]]; solve [eauto] end.
    assert (v = Lazy \/ v = Head) as [Hv | Hv] by (case v; auto); [auto |]. destruct IH as [| []]; eauto.
  Qed.

  Lemma ends_before_step t u : step v t u -> forall n, ends_in n u -> ends_in (S n) t.
  Proof. induction 1; eauto using ends_body. Qed.

  Lemma endless_diverges t : endless t -> diverges (step v) t.
  Proof.
    intros Ht. exists endless. split; [exact Ht |]. intros a Ha.
    destruct (ends_or_steps a) as [H | [u Hstep]]; [destruct (Ha _ H) |].
    exists u. split; [exact Hstep |]. intros n Hu. exact (Ha _ (ends_before_step _ _ Hstep _ Hu)).
  Qed.

  Lemma diverges_endless t : diverges (step v) t -> endless t.
  Proof.
    intros H n. revert t H. induction n as [n IH] using lt_wf_ind. intros t (u & Hstep & Hu)%diverges_step H.
    destruct (ends_after_step _ _ Hstep _ H) as (m & -> & Hm). exact (IH m (Nat.lt_succ_diag_r m) _ Hu Hm).
  Qed.
End Termination.

Global Hint Constructors ends_in : core.
