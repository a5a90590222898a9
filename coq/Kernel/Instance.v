(** * Instances of laws *)

From Diacritic.Kernel Require Export Context.

(** What the unknowns and the context variables stand for. *)
Record valuation := {
  (** By name and number of parameters. The first parameter is 0, and the other variables follow. *)
  terms : nat -> nat -> term;
  contexts : nat -> context;
  (** [(Some d, E)] is [d[E]], and [(None, E)] is [E]. *)
  programs : nat -> option nat * context }.

Definition parameters (ts : list term) (rest : substitution) : substitution := fold_right extend rest ts.

(** [sigma] is for the variables of [t], and [gamma] for those of what [theta] puts in. *)
Fixpoint inst (theta : valuation) (gamma sigma : substitution) (t : term) : term :=
  match t with
  | Var x => sigma x
  | Lam t => Lam (inst theta (lifted gamma) (up sigma) t)
  | App t s => App (inst theta gamma sigma t) (inst theta gamma sigma s)
  | Shift | Callcc | Do _ => t
  | Reset t => Reset (inst theta gamma sigma t)
  | Abort None t => Abort None (inst theta gamma sigma t)
  | Abort (Some c) t =>
      Abort (fst (programs theta c)) (plug (subst_context gamma (snd (programs theta c))) (inst theta gamma sigma t))
  | Handle t cs r =>
      Handle (inst theta gamma sigma t)
        (on_clauses (inst theta (lifted (lifted gamma)) (up (up sigma))) cs)
        (inst theta (lifted gamma) (up sigma) r)
  | Unknown u ts => subst (parameters (map (inst theta gamma sigma) ts) gamma) (terms theta u (length ts))
  | Plug e t => plug (subst_context gamma (contexts theta e)) (inst theta gamma sigma t)
  end.

(** An unknown context is any number of frames. *)
Definition inst_frame (theta : valuation) (gamma sigma : substitution) (f : frame) : context :=
  match f with
  | AppliedTo s => [AppliedTo (inst theta gamma sigma s)]
  | ArgumentOf v => [ArgumentOf (inst theta gamma sigma v)]
  | Delimiter => [Delimiter]
  | Handler cs r =>
      [Handler (on_clauses (inst theta (lifted (lifted gamma)) (up (up sigma))) cs)
         (inst theta (lifted gamma) (up sigma) r)]
  | Around e => subst_context gamma (contexts theta e)
  end.

Definition inst_context theta gamma sigma : context -> context := flat_map (inst_frame theta gamma sigma).

Lemma inst_plug theta gamma sigma F t :
  inst theta gamma sigma (plug F t) = plug (inst_context theta gamma sigma F) (inst theta gamma sigma t).
Proof.
  revert t. induction F as [| f F IH]; intros t; [reflexivity |].
  cbn. rewrite IH, plug_app. now destruct f.
Qed.

Lemma inst_context_app theta gamma sigma F G :
  inst_context theta gamma sigma (F ++ G) = inst_context theta gamma sigma F ++ inst_context theta gamma sigma G.
Proof. apply flat_map_app. Qed.

(** ** Instances and substitution *)

Lemma parameters_map (f : term -> term) ts rest rest' :
  (forall x, f (rest x) = rest' x) -> forall x, f (parameters ts rest x) = parameters (map f ts) rest' x.
Proof. intros H. induction ts; [exact H | intros [| x]; [reflexivity | apply IHts]]. Qed.

Lemma up_after tau sigma sigma' :
  (forall x, subst tau (sigma x) = sigma' x) -> forall x, subst (up tau) (up sigma x) = up sigma' x.
Proof. intros H [| x]; cbn; unfold lifted; now rewrite ?subst_up_lift, ?H. Qed.

Lemma lifted_after tau gamma gamma' :
  (forall x, subst tau (gamma x) = gamma' x) -> forall x, subst (up tau) (lifted gamma x) = lifted gamma' x.
Proof. intros H x. unfold lifted. now rewrite subst_up_lift, H. Qed.

Lemma subst_of_inst theta t : forall tau gamma sigma gamma' sigma',
  (forall x, subst tau (gamma x) = gamma' x) -> (forall x, subst tau (sigma x) = sigma' x) ->
  subst tau (inst theta gamma sigma t) = inst theta gamma' sigma' t.
Proof.
  induction t as [| | | | | | [c |] | | | u ts IH |] using term_induction;
    intros tau gamma sigma gamma' sigma' Hgamma Hsigma;
    cbn [inst subst]; rewrite ?subst_plug, ?(subst_context_of_subst _ _ _ _ Hgamma);
    try solve [auto | f_equal; try memberwise; auto 6 using up_after, lifted_after; f_equal; auto].
  apply subst_of_subst. intros x. rewrite (parameters_map (subst tau) _ _ _ Hgamma). f_equal. memberwise. auto.
Qed.

Lemma inst_ext theta gamma sigma gamma' sigma' t :
  (forall x, gamma x = gamma' x) -> (forall x, sigma x = sigma' x) ->
  inst theta gamma sigma t = inst theta gamma' sigma' t.
Proof.
  intros Hgamma Hsigma. rewrite <- (subst_var (inst _ _ _ _)). apply subst_of_inst; intros x; now rewrite subst_var.
Qed.

Lemma inst_of_rename theta t : forall xi gamma sigma sigma',
  (forall x, sigma (xi x) = sigma' x) -> inst theta gamma sigma (rename xi t) = inst theta gamma sigma' t.
Proof.
  assert (binder : forall xi sigma tau,
    (forall x, sigma (xi x) = tau x) -> forall x, up sigma (under xi x) = up tau x).
  { intros xi sigma tau H [| x]; cbn; unfold lifted; now rewrite ?H. }
  induction t as [| | | | | | [c |] | | | |] using term_induction; intros; cbn [inst rename];
    rewrite ?map_length; auto; f_equal; try memberwise; auto; f_equal; try memberwise; auto.
Qed.

Lemma inst_lift theta gamma sigma t :
  inst theta (lifted gamma) (up sigma) (lift t) = lift (inst theta gamma sigma t).
Proof.
  unfold lift at 1. rewrite (inst_of_rename theta t _ _ _ (lifted sigma)), lift_subst by reflexivity.
  symmetry. apply subst_of_inst; intros x; symmetry; apply lift_subst.
Qed.

Lemma up_inst theta gamma sigma tau sigma' :
  (forall x, inst theta gamma sigma (tau x) = sigma' x) ->
  forall x, inst theta (lifted gamma) (up sigma) (up tau x) = up sigma' x.
Proof. intros H [| x]; [reflexivity |]. cbn. unfold lifted at 2 3. now rewrite inst_lift, H. Qed.

Lemma inst_of_subst theta t : forall tau gamma sigma sigma',
  (forall x, inst theta gamma sigma (tau x) = sigma' x) ->
  inst theta gamma sigma (subst tau t) = inst theta gamma sigma' t.
Proof.
  induction t as [| | | | | | [c |] | | | |] using term_induction; intros; cbn [inst subst];
    rewrite ?map_length; auto; f_equal; try memberwise; auto using up_inst; f_equal; try memberwise; auto.
Qed.

Lemma inst_open theta gamma sigma t v :
  inst theta gamma sigma (open t v) = open (inst theta (lifted gamma) (up sigma) t) (inst theta gamma sigma v).
Proof.
  unfold open. rewrite (inst_of_subst theta t _ _ _ (inst theta gamma sigma v .: sigma)) by now intros [| x].
  symmetry. apply subst_of_inst; [intros x | intros [| x]; [reflexivity |]]; apply open_lift.
Qed.

Lemma inst_applied theta gamma sigma v :
  inst theta (lifted gamma) (up sigma) (applied v) = applied (inst theta gamma sigma v).
Proof. unfold applied. cbn [inst]. now rewrite inst_lift. Qed.

(** ** The same for contexts *)

Lemma subst_context_of_inst theta F tau gamma sigma gamma' sigma' :
  (forall x, subst tau (gamma x) = gamma' x) -> (forall x, subst tau (sigma x) = sigma' x) ->
  subst_context tau (inst_context theta gamma sigma F) = inst_context theta gamma' sigma' F.
Proof.
  intros Hgamma Hsigma. induction F as [| f F IH]; [reflexivity |].
  cbn [inst_context flat_map]. rewrite subst_context_app. f_equal; [| exact IH].
  pose proof (subst_of_inst theta (wrap f Shift) _ _ _ _ _ Hgamma Hsigma) as E.
  destruct f; [cbn in *; congruence .. | now apply subst_context_of_subst].
Qed.

Lemma inst_context_of_subst theta F tau gamma sigma sigma' :
  (forall x, inst theta gamma sigma (tau x) = sigma' x) ->
  inst_context theta gamma sigma (subst_context tau F) = inst_context theta gamma sigma' F.
Proof.
  intros H. induction F as [| f F IH]; [reflexivity |]. cbn. f_equal; [| exact IH].
  pose proof (inst_of_subst theta (wrap f Shift) _ _ _ _ H) as E. destruct f; cbn in *; congruence.
Qed.

Lemma inst_lift_context theta gamma sigma F :
  inst_context theta (lifted gamma) (up sigma) (lift_context F) = lift_context (inst_context theta gamma sigma F).
Proof.
  unfold lift_context. rewrite (inst_context_of_subst theta F _ _ _ (lifted sigma)) by reflexivity.
  symmetry. apply subst_context_of_inst; intros x; symmetry; apply lift_subst.
Qed.

Lemma inst_plugged theta gamma sigma F :
  inst theta (lifted gamma) (up sigma) (plugged F) = plugged (inst_context theta gamma sigma F).
Proof. unfold plugged. now rewrite inst_plug, inst_lift_context. Qed.

(** ** An instance of an instance *)

Definition compose (theta : valuation) (gamma sigma : substitution) (first : valuation) : valuation := {|
  terms u n := inst theta (Nat.iter n lifted gamma) (Nat.iter n up sigma) (terms first u n);
  contexts e := inst_context theta gamma sigma (contexts first e);
  programs c :=
    let inner := inst_context theta gamma sigma (snd (programs first c)) in
    match fst (programs first c) with
    | None => (None, inner)
    | Some d => (fst (programs theta d), inner ++ subst_context gamma (snd (programs theta d)))
    end |}.

Lemma parameters_lifted ts tau gamma x :
  subst (parameters ts tau) (Nat.iter (length ts) lifted gamma x) = subst tau (gamma x).
Proof. induction ts; [reflexivity |]. cbn. unfold lifted at 1. now rewrite subst_extend_lift. Qed.

Lemma parameters_up ts tau sigma :
  forall x, subst (parameters ts tau) (Nat.iter (length ts) up sigma x) = parameters ts (after tau sigma) x.
Proof.
  induction ts as [| t ts IH]; [reflexivity |]. intros [| x]; [reflexivity |].
  cbn. unfold lifted at 1. rewrite subst_extend_lift. apply IH.
Qed.

Lemma lifted_inst theta gamma sigma gamma1 tau sigma0 :
  (forall x, inst theta gamma sigma (gamma1 x) = subst tau (sigma0 x)) ->
  forall x, inst theta (lifted gamma) (up sigma) (lifted gamma1 x) = subst (lifted tau) (sigma0 x).
Proof. intros H x. unfold lifted at 2. rewrite inst_lift, H. now apply rename_of_subst. Qed.

Lemma lifted_subst tau gamma0 gamma :
  (forall x, subst tau (gamma0 x) = gamma x) -> forall x, subst (lifted tau) (gamma0 x) = lifted gamma x.
Proof. intros H x. unfold lifted at 2. rewrite <- H. symmetry. now apply rename_of_subst. Qed.

(** [tau] counts the binders that have been passed. *)
Lemma inst_of_inst theta gamma0 sigma0 first t : forall tau gamma sigma gamma1 sigma1 sigma2,
  (forall x, subst tau (gamma0 x) = gamma x) ->
  (forall x, inst theta gamma sigma (gamma1 x) = subst tau (sigma0 x)) ->
  (forall x, inst theta gamma sigma (sigma1 x) = sigma2 x) ->
  inst theta gamma sigma (inst first gamma1 sigma1 t) = inst (compose theta gamma0 sigma0 first) tau sigma2 t.
Proof.
  induction t as [| | | | | | [c |] | | | u ts IH |] using term_induction;
    intros tau gamma sigma gamma1 sigma1 sigma2 Hgamma Hgamma1 Hsigma;
    assert (Hcontext : forall F, inst_context theta gamma sigma (subst_context gamma1 F)
                                 = subst_context tau (inst_context theta gamma0 sigma0 F))
      by (intros F; rewrite (inst_context_of_subst _ _ _ _ _ _ Hgamma1); symmetry; now apply subst_context_of_inst);
    cbn [inst];
    try solve [auto | f_equal; try memberwise; auto 8 using up_inst, lifted_inst, lifted_subst].
  - cbn [compose programs]. destruct (fst (programs first c)); cbn [fst snd]; rewrite inst_plug, Hcontext;
      rewrite ?subst_context_app, ?plug_app, ?(subst_context_of_subst _ _ _ _ Hgamma);
      now erewrite IHt by eassumption.
  - rewrite (inst_of_subst _ _ _ _ _ _ (parameters_map _ _ _ _ Hgamma1)).
    replace (map (inst theta gamma sigma) _) with (map (inst (compose theta gamma0 sigma0 first) tau sigma2) ts)
      by (symmetry; memberwise; auto).
    cbn [compose terms]. rewrite <- (map_length (inst (compose theta gamma0 sigma0 first) tau sigma2) ts).
    symmetry. apply subst_of_inst; intros x; [now rewrite parameters_lifted | apply parameters_up].
  - rewrite inst_plug, Hcontext. f_equal. auto.
Qed.

Lemma inst_inst theta gamma sigma first sigma1 t :
  inst theta gamma sigma (inst first Var sigma1 t)
  = inst (compose theta gamma sigma first) Var (fun x => inst theta gamma sigma (sigma1 x)) t.
Proof. apply inst_of_inst; intros x; now rewrite ?subst_var. Qed.

(** ** Sorts *)

Definition admissible (st : strategy) (theta : valuation) := forall e, pure st (contexts theta e).

Lemma value_inst theta gamma sigma v : values sigma -> value v -> value (inst theta gamma sigma v).
Proof. intros H Hv. destruct v; try easy. apply H. Qed.

Lemma substitutes_inst st theta gamma sigma v :
  substitutable st sigma -> substitutes st v = true -> substitutes st (inst theta gamma sigma v) = true.
Proof. destruct st; [apply value_inst | reflexivity]. Qed.

Lemma pure_inst st theta gamma sigma F :
  admissible st theta -> substitutable st gamma -> substitutable st sigma ->
  all_frames (is_pure_pattern st) F -> pure st (inst_context theta gamma sigma F).
Proof.
  intros Htheta Hgamma Hsigma. induction 1 as [| f F Hf _ IH]; [constructor |].
  apply all_frames_app; [| exact IH]. unfold is_pure_pattern in Hf.
  destruct f; [| | easy | easy | now apply pure_subst]; repeat constructor.
  destruct st; [| easy]. rewrite orb_false_r in Hf. now apply value_inst.
Qed.

Global Hint Resolve value_inst : core.
