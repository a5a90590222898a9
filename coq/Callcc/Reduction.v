(** * Reduction of programs with context variables *)

From Diacritic.Callcc Require Export Programs.

Inductive step : rel term :=
| beta F t v : evaluates F -> value v -> step (within F (App (Lam t) v)) (within F (open t v))
| capture F v : evaluates F -> value v -> step (within F (App Callcc v)) (within F (App v (Lam (filled F))))
| escape F p : evaluates F -> is_program p = true -> step (within F p) p.

Notation "t -->* s" := (star step t s) (at level 70).

(** The open-stuck program [F[x v]]. *)
Definition call (F : program_context) (x : nat) (v : term) : term := within F (App (Var x) v).

(** Where the search for a redex ends, if it goes through applications only. *)
Definition stops (r : term) : bool := match r with App f v => is_value f && is_value v | _ => negb (is_value r) end.

Definition is_own_focus (r : term) : bool :=
  match r with App (Var _ | Lam _ | Callcc) _ | Abort _ _ => true | _ => false end.

(** No program, or stopped at a construct of another calculus. No term of the statement comes to that. *)
Inductive foreign : term -> Prop :=
| no_program t : is_program t = false -> foreign t
| foreign_at F r : evaluates F -> stops r = true -> is_own_focus r = false -> foreign (within F r).

Lemma stopping t : value t \/ exists E r, t = plug E r /\ pure ByValue E /\ stops r = true.
Proof.
  induction t as [| | t IHt s IHs | | | | | | | |]; try (now left); right;
    try (exists []; eexists; now repeat constructor).
  destruct IHt as [Ht | (E & r & -> & HE & Hr)]; [destruct IHs as [Hs | (E & r & -> & HE & Hr)] |].
  - exists [], (App t s). repeat constructor. now apply andb_true_intro.
  - exists (E ++ [ArgumentOf t]), r. rewrite plug_app. repeat split; [| exact Hr].
    apply all_frames_app; now repeat constructor.
  - exists (E ++ [AppliedTo s]), r. rewrite plug_app. repeat split; [| exact Hr].
    apply all_frames_app; now repeat constructor.
Qed.

Lemma forms p :
  (exists c v, p = Abort c v /\ value v) \/ (exists q, step p q)
  \/ (exists F x v, p = call F x v /\ evaluates F /\ value v) \/ foreign p.
Proof.
  destruct p as [| | | | | | c t | | | |]; auto using no_program.
  destruct (stopping t) as [Ht | (E & r & -> & HE & Hr)]; [eauto | right].
  change (Abort c (plug E r)) with (within (c, E) r).
  destruct (is_own_focus r) eqn:Hown; [| auto using foreign_at].
  destruct r as [| | [] v | | | | | | | |]; try easy.
  - right. left. now exists (c, E), x, v.
  - left. eexists. now apply beta.
  - left. eexists. now apply capture.
  - left. eexists. now apply escape.
Qed.

(** ** The forms exclude each other *)

Fixpoint stop_in (E : context) (t : term) : context * term :=
  match t with
  | App a b =>
      if is_value a then if is_value b then (E, t) else stop_in (ArgumentOf a :: E) b
      else stop_in (AppliedTo b :: E) a
  | _ => (E, t)
  end.

Lemma stops_not_value r : stops r = true -> is_value r = false.
Proof. now destruct r. Qed.

Lemma stop_in_plug E : pure ByValue E -> forall t, is_value t = false -> stop_in [] (plug E t) = stop_in E t.
Proof.
  induction 1 as [| f E Hf _ IH]; intros t Ht; [reflexivity |].
  cbn [plug]. rewrite IH by now destruct f. destruct f; try easy; cbn in *; now rewrite ?Hf, Ht.
Qed.

Lemma stop_in_stops E r : stops r = true -> stop_in E r = (E, r).
Proof. destruct r; try reflexivity. cbn. now intros [-> ->]%andb_prop. Qed.

Lemma same_focus F G r q :
  within F r = within G q -> evaluates F -> evaluates G -> stops r = true -> stops q = true -> F = G /\ r = q.
Proof.
  destruct F as [c E], G as [d E']. intros [= -> H%(f_equal (stop_in []))] HF HG Hr Hq.
  rewrite !stop_in_plug, !stop_in_stops in H by auto using stops_not_value. now injection H as -> ->.
Qed.

Lemma program_stops p : is_program p = true -> stops p = true.
Proof. now destruct p. Qed.

Lemma call_stops f v : value f -> value v -> stops (App f v) = true.
Proof. intros Hf Hv. now apply andb_true_intro. Qed.

Local Hint Resolve program_stops call_stops : core.

(** What a step does, by what is in focus. *)
Definition contract (F : program_context) (r : term) : option term :=
  match r with
  | App (Lam t) v => Some (within F (open t v))
  | App Callcc v => Some (within F (App v (Lam (filled F))))
  | Abort _ _ => Some r
  | _ => None
  end.

Lemma step_contracts p q : step p q ->
  exists F r, p = within F r /\ evaluates F /\ stops r = true /\ contract F r = Some q.
Proof. intros [F t v | F v | F r HF Hr]; exists F; eexists; repeat split; auto. now destruct r. Qed.

Lemma step_at F r q : step (within F r) q -> evaluates F -> stops r = true -> contract F r = Some q.
Proof. intros (G & r' & E & HG & Hr' & H)%step_contracts HF Hr. now apply same_focus in E as [-> ->]. Qed.

Lemma step_deterministic : deterministic step.
Proof. intros p q q' (F & r & -> & HF & Hr & Hq)%step_contracts Hq'%step_at; congruence. Qed.

Lemma value_not_stopped c v F r : value v -> stops r = true -> Abort c v <> within F r.
Proof. intros Hv Hr%stops_not_value [= _ ->]. unfold value in Hv. now rewrite plug_not_value in Hv. Qed.

Lemma value_normal c v : value v -> normal step (Abort c v).
Proof. intros Hv q (F & r & E & _ & Hr & _)%step_contracts. exact (value_not_stopped _ _ _ _ Hv Hr E). Qed.

Lemma call_normal F x v : evaluates F -> value v -> normal step (call F x v).
Proof. intros HF Hv q H%step_at; easy. Qed.

Lemma foreign_not_value c v : value v -> ~ foreign (Abort c v).
Proof.
  intros Hv H. remember (Abort c v) as p eqn:E. destruct H as [t Ht | F r _ Hr _]; [now subst |].
  exact (value_not_stopped _ _ _ _ Hv Hr (eq_sym E)).
Qed.

Lemma foreign_not_own F r : foreign (within F r) -> evaluates F -> stops r = true -> is_own_focus r = false.
Proof.
  intros H HF Hr. remember (within F r) as p eqn:E. destruct H as [t Ht | G q HG Hq Hown]; [now subst |].
  now apply same_focus in E as [_ <-].
Qed.

Lemma foreign_normal p : foreign p -> normal step p.
Proof.
  intros H q (F & r & -> & HF & Hr & Hq)%step_contracts. apply foreign_not_own in H; try assumption.
  now destruct r as [| | [] ? | | | | | | | |].
Qed.

(** ** Under substitutions, for variables and for context variables *)

Lemma step_applied c t : step (Abort c (applied (Lam t))) (Abort c t).
Proof. rewrite <- (open_fresh t) at 2. apply (beta (c, [])); [constructor | reflexivity]. Qed.

Lemma step_subst sigma p q : values sigma -> step p q -> step (subst sigma p) (subst sigma q).
Proof.
  intros Hsigma [F t v | F v | F r HF Hr]; rewrite !subst_within.
  - rewrite subst_open. apply beta; auto.
  - cbn [subst]. rewrite subst_filled. apply capture; auto.
  - apply escape; [auto | now destruct r].
Qed.

Lemma contract_inst theta gamma sigma F r q :
  contract F r = Some q -> stops r = true -> values sigma -> evaluates (inst_around theta gamma sigma F) ->
  step (inst theta gamma sigma (within F r)) (inst theta gamma sigma q).
Proof.
  intros Hq Hr Hsigma HF. destruct r as [| | [] v | | | | c t | | | |]; try easy;
    injection Hq as <-; rewrite !inst_within.
  - rewrite inst_open. apply beta; auto.
  - cbn [inst]. rewrite inst_filled. apply capture; auto.
  - apply escape; [exact HF | now destruct c].
Qed.

Lemma step_substc kappa p q : all_evaluate kappa -> step p q -> step (substc kappa p) (substc kappa q).
Proof.
  intros Hkappa (F & r & -> & HF & Hr & Hq)%step_contracts. apply contract_inst; auto. now apply evaluates_substc.
Qed.

Lemma star_subst sigma p q : values sigma -> p -->* q -> subst sigma p -->* subst sigma q.
Proof. intros H. apply star_map. auto using step_subst. Qed.

Lemma star_substc kappa p q : all_evaluate kappa -> p -->* q -> substc kappa p -->* substc kappa q.
Proof. intros H. apply star_map. auto using step_substc. Qed.

Lemma subst_call sigma F x v : subst sigma (call F x v) = within (subst_around sigma F) (App (sigma x) (subst sigma v)).
Proof. apply subst_within. Qed.

Lemma substc_call kappa F x v : substc kappa (call F x v) = call (substc_around kappa F) x (substc kappa v).
Proof. apply substc_within. Qed.

Lemma foreign_subst sigma p : values sigma -> foreign p -> foreign (subst sigma p).
Proof.
  intros Hsigma [t Ht | F r HF Hr Hown].
  - apply no_program. destruct t; try easy. cbn. specialize (Hsigma x). now destruct (sigma x).
  - rewrite subst_within. apply foreign_at; [auto | |].
    + destruct r; try easy. cbn. now rewrite !is_value_subst.
    + now destruct r as [| | [] ? | | | | | | | |].
Qed.

Lemma foreign_substc kappa p : all_evaluate kappa -> foreign p -> foreign (substc kappa p).
Proof.
  intros Hkappa [t Ht | F r HF Hr Hown]; [apply no_program; now destruct t |].
  rewrite substc_within. apply foreign_at; [auto | |].
  - destruct r as [| | f v | | | | | | | |]; try easy. cbn. now rewrite !(is_value_substc kappa).
  - now destruct r as [| | [] ? | | | | | | | |].
Qed.
