(** * The next step by name of a term with unknowns, and certificates of divergence *)

From Diacritic.ByName Require Export Termination.

Notation laws := (instances ByName).

Definition within (f : term -> term) (move : next_move) : next_move :=
  match move with Steps u => Steps (f u) | _ => move end.

Fixpoint weak_next (t : term) : next_move :=
  match t with
  | Var _ | Lam _ => Normal
  | App (Lam body) s => Steps (open body s)
  | App t s => within (fun u => App u s) (weak_next t)
  | Plug e t => match weak_next t with Steps u => Steps (Plug e u) | _ => Blocked end
  | _ => Blocked
  end.

Fixpoint next (v : variant) (t : term) : next_move :=
  match t, v with
  | Lam body, Head => within Lam (next v body)
  | _, _ => weak_next t
  end.

Lemma within_steps f move u : within f move = Steps u -> exists a, move = Steps a /\ u = f a.
Proof. destruct move; [intros [= <-]; eauto | easy ..]. Qed.

Lemma within_normal f move : within f move = Normal -> move = Normal.
Proof. now destruct move. Qed.

Lemma weak_next_app t s : (exists body, t = Lam body) \/ weak_next (App t s) = within (fun u => App u s) (weak_next t).
Proof. destruct t; eauto. Qed.

Lemma weak_next_sound t : forall u, weak_next t = Steps u -> always laws weak_step (t, u).
Proof.
  induction t as [| | t IH s _ | | | | | | | | e t IH]; try easy; intros u.
  - destruct (weak_next_app t s) as [[body ->] | ->].
    + intros [= <-] f []. cbn [fst snd]. rewrite inst_open. apply beta.
    + intros (a & H%IH & ->)%within_steps f Hf. specialize (H f Hf). destruct Hf. now apply in_function.
  - cbn. destruct (weak_next t) as [a | |]; try easy. intros [= <-] f Hf. specialize (IH a eq_refl f Hf).
    destruct Hf as [theta gamma sigma Htheta _ _]. apply weak_step_plug; [now apply pure_subst | exact IH].
Qed.

Lemma next_sound v t : forall u, next v t = Steps u -> always laws (step v) (t, u).
Proof.
  assert (Hweak : forall t u, weak_next t = Steps u -> always laws (step v) (t, u)).
  { intros a u H f Hf. exact (weakly _ _ _ (weak_next_sound _ _ H f Hf)). }
  induction t as [| t IH | | | | | | | | |]; try exact (Hweak _). destruct v; [easy |].
  intros u (a & H%IH & ->)%within_steps f [].
  apply under_binder; [reflexivity |]. now apply (always_under _ _ _ _ _ _ H).
Qed.

(** ** Normal forms *)

Lemma weak_next_normal t : weak_next t = Normal -> (exists body, t = Lam body) \/ exists x, neutral x t.
Proof.
  induction t as [| | t IH s _ | | | | | | | | e t _]; try easy; [eauto | eauto | | cbn; now destruct (weak_next t)].
  intros H. destruct (weak_next_app t s) as [[body ->] | E]; [easy |].
  pose proof H as Ht. rewrite E in Ht. destruct (IH (within_normal _ _ Ht)) as [[body ->] | [x Hx]]; [easy | eauto].
Qed.

Lemma next_head_normal t : next Head t = Normal -> exists k, head_normal k t.
Proof.
  induction t as [| t IH | | | | | | | | |];
    try (intros H; destruct (weak_next_normal _ H) as [[body [=]] | [y Hy]]; exists 0; eauto).
  intros [k H]%within_normal%IH. eauto.
Qed.

Lemma neutral_inst theta gamma sigma x y n : neutral x n -> sigma x = Var y -> neutral y (inst theta gamma sigma n).
Proof. intros Hn Hx. induction Hn; cbn; rewrite ?Hx; auto. Qed.

Lemma head_normal_instance k h : head_normal k h -> forall f, laws f -> head_normal k (f h).
Proof.
  induction 1 as [k x n Hn | k h _ IH]; intros f [theta gamma sigma Htheta Hgamma Hsigma].
  - destruct (Hsigma x) as [y Hy]. eauto using neutral_inst.
  - apply head_lam, IH. auto.
Qed.

(** ** Certificates *)

Section Certificates.
  Variable v : variant.

  (** Evaluation goes under a binder only in [head], and only if the abstraction is not applied. *)
  Definition enters (is_applied : bool) : bool := match v with Head => negb is_applied | Lazy => false end.

  (** The [t] of [u = G[t]], where [G] is [depth] frames deep. A binder counts as a frame. *)
  Fixpoint inside (is_applied : bool) (depth : nat) (u : term) : option term :=
    match depth, u with
    | 0, _ => Some u
    | S depth, Lam body => if enters is_applied then inside false depth body else None
    | S depth, (App u _ | Plug _ u) => inside true depth u
    | _, _ => None
    end.

  (** Whether [whole] is [\x1 .. xn. E[t]], where [t] mentions none of these binders. *)
  Fixpoint is_at_head (is_applied : bool) (t whole : term) : bool :=
    if same whole t then true else
    match whole with
    | Lam body => if enters is_applied then is_at_head false (lift t) body else false
    | App inner _ | Plug _ inner => is_at_head true t inner
    | _ => false
    end.

  Definition grows (period : N) (t : term) : bool :=
    match advance_some (next v) period t with Some grown => is_at_head false t grown | None => false end.

  Definition certifies (c : certificate) (u : term) : bool :=
    let start := match c with Cycle start _ | Growth start _ _ => start end in
    match advance (next v) (N.to_nat start) u, c with
    | Some u, Cycle _ period => is_cycle (next v) period u
    | Some u, Growth _ period depth =>
        match inside false (N.to_nat depth) u with Some t => grows period t | None => false end
    | None, _ => false
    end.

  (** No instance of [t] ends within [n] steps. *)
  Definition outlasts (n : nat) (t : term) := forall f, laws f -> ~ ends_in v n (f t).

  Lemma outlasts_app n t s : outlasts n t -> outlasts n (App t s).
  Proof. intros H f Hf. specialize (H f Hf). destruct Hf. now intros Hends%ends_of_function. Qed.

  Lemma outlasts_plug n e t : outlasts n t -> outlasts n (Plug e t).
  Proof.
    intros H f Hf. specialize (H f Hf). destruct Hf. intros Hends%ends_of_plug; [easy | now apply pure_subst].
  Qed.

  Lemma outlasts_lam n is_applied t : enters is_applied = true -> outlasts n t -> outlasts n (Lam t).
  Proof.
    intros Henters H f [] Hends%ends_body; [revert Hends; apply H; auto |]. unfold enters in Henters. now destruct v.
  Qed.

  Lemma outlasts_lift n t : outlasts n t -> outlasts n (lift t).
  Proof.
    intros H f [theta gamma sigma Htheta Hgamma Hsigma]. unfold lift.
    rewrite (inst_of_rename _ _ _ _ _ (fun x => sigma (S x))) by reflexivity. apply H. constructor; auto. now intros x.
  Qed.

  Lemma inside_outlasts n depth : forall is_applied u t,
    inside is_applied depth u = Some t -> outlasts n t -> outlasts n u.
  Proof.
    induction depth as [| depth IH]; intros is_applied u t; cbn; [now intros [= ->] |].
    destruct u; try easy; [destruct (enters is_applied) eqn:E; [| easy] | |];
      eauto using outlasts_lam, outlasts_app, outlasts_plug.
  Qed.

  Lemma at_head_outlasts n whole : forall is_applied t,
    is_at_head is_applied t whole = true -> outlasts n t -> outlasts n whole.
  Proof.
    induction whole; intros is_applied t; cbn [is_at_head];
      (destruct (same _ t) eqn:E; [now rewrite (same_eq _ _ E) |]); try easy;
      [destruct (enters is_applied) eqn:Henters; [| easy] | |];
      eauto using outlasts_lam, outlasts_lift, outlasts_app, outlasts_plug.
  Qed.

  (** What [t] reaches is closer to its end than [t], and yet no closer. *)
  Lemma grows_outlasts period t : grows period t = true -> forall n, outlasts n t.
  Proof.
    unfold grows. destruct (advance_some _ period t) as [grown |] eqn:E; [intros Hhead | easy].
    destruct (advance_some_sure _ (next_sound v) _ _ _ E) as (u & Hstep & Hrun).
    induction n as [n IH] using lt_wf_ind. intros f Hf (m & -> & Hm)%(ends_after_step _ _ _ (Hstep f Hf)).
    apply (at_head_outlasts m _ _ _ Hhead (IH m (Nat.lt_succ_diag_r m)) f Hf). revert Hm. apply ends_after_run.
    revert Hrun. apply star_map. intros a b H. exact (H f Hf).
  Qed.

  Theorem certifies_sound c u f : certifies c u = true -> laws f -> diverges (step v) (f u).
  Proof.
    intros H Hf. destruct c as [start period | start period depth]; unfold certifies in H;
      (destruct (advance (next v) (N.to_nat start) u) as [reached |] eqn:E; [| easy]);
      apply (diverges_back _ _ _ (advance_sound (next_sound v) _ _ _ E f Hf)).
    - exact (surely_diverges _ _ (is_cycle_sound _ (next_sound v) _ _ H) Hf).
    - destruct (inside false (N.to_nat depth) reached) as [t |] eqn:Ht; [| easy].
      apply endless_diverges. intros n. exact (inside_outlasts _ _ _ _ _ Ht (grows_outlasts _ _ H n) f Hf).
  Qed.
End Certificates.
