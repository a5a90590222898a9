(** * Reduction with [shift] and [reset], on the kernel's terms: section 4.1 of the paper *)

From Diacritic.Kernel Require Export Rules Separation.

(** ** Evaluation contexts *)

Definition or_reset (plain : frame -> bool) (f : frame) : bool := match f with Delimiter => true | _ => plain f end.

(** The paper's [F]: pure frames and resets. *)
Definition own : context -> Prop := all_frames (or_reset (is_pure ByValue)).

Lemma pure_own E : pure ByValue E -> own E.
Proof. apply Forall_impl. now intros []. Qed.

Lemma pure_nil : pure ByValue [].
Proof. constructor. Qed.

Lemma pure_app E E' : pure ByValue E -> pure ByValue E' -> pure ByValue (E ++ E').
Proof. apply all_frames_app. Qed.

Lemma own_app F G : own F -> own G -> own (F ++ G).
Proof. apply all_frames_app. Qed.

Lemma own_reset F : own F -> own (Delimiter :: F).
Proof. now constructor. Qed.

Lemma own_evaluation F : own F -> evaluation F.
Proof. apply Forall_impl. now intros []. Qed.

Lemma own_frames_subst sigma F : values sigma ->
  forallb (or_reset (is_pure ByValue)) (subst_context sigma F) = forallb (or_reset (is_pure ByValue)) F.
Proof. intros H. induction F as [| [] F IH]; cbn in *; now rewrite ?IH, ?is_value_subst. Qed.

Lemma own_subst sigma F : values sigma -> own F -> own (subst_context sigma F).
Proof. intros Hsigma H%all_frames_check. apply all_frames_check. now rewrite own_frames_subst. Qed.

Lemma pure_subst_values sigma E : values sigma -> pure ByValue E -> pure ByValue (subst_context sigma E).
Proof. exact (pure_subst ByValue sigma E). Qed.

Global Hint Resolve pure_own pure_nil pure_app own_app own_reset own_subst pure_subst_values : core.

(** [F[<E>]] is the list [E ++ Delimiter :: F]. *)
Lemma plug_reset E F t : plug (E ++ Delimiter :: F) t = plug F (Reset (plug E t)).
Proof. apply plug_app. Qed.

(** Splits a context at its innermost reset, if it has one. *)
Fixpoint at_reset (F : context) : option (context * context) :=
  match F with
  | [] => None
  | Delimiter :: G => Some ([], G)
  | f :: F => match at_reset F with Some (E, G) => Some (f :: E, G) | None => None end
  end.

Lemma at_reset_spec plain F : all_frames (or_reset plain) F ->
  match at_reset F with
  | Some (E, G) => F = E ++ Delimiter :: G /\ all_frames plain E /\ all_frames (or_reset plain) G
  | None => all_frames plain F
  end.
Proof.
  induction 1 as [| f F Hf HF IH]; [constructor |].
  destruct f; cbn; [| | now repeat constructor | |];
    (destruct (at_reset F) as [[E G] |]; [destruct IH as (-> & HE & HG) |]; now repeat constructor).
Qed.

Lemma at_reset_pure E : pure ByValue E -> at_reset E = None.
Proof. induction 1 as [| [] E Hf _ IH]; cbn; now rewrite ?IH. Qed.

Lemma at_reset_delimited E F : pure ByValue E -> at_reset (E ++ Delimiter :: F) = Some (E, F).
Proof. induction 1 as [| [] E Hf _ IH]; cbn; now rewrite ?IH. Qed.

(** ** Reduction *)

(** [\x. <E[x]>] *)
Definition continuation (E : context) : term := Lam (Reset (plugged E)).

(** [plain] says which frames are pure. In a law, unknown contexts are among them. *)
Inductive reduces (plain : frame -> bool) : rel term :=
| beta F t v : all_frames (or_reset plain) F -> value v ->
    reduces plain (plug F (App (Lam t) v)) (plug F (open t v))
| capture F E v : all_frames (or_reset plain) F -> all_frames plain E -> value v ->
    reduces plain (plug F (Reset (plug E (App Shift v)))) (plug F (Reset (App v (continuation E))))
| unwrap F v : all_frames (or_reset plain) F -> value v ->
    reduces plain (plug F (Reset v)) (plug F v).

Definition step : rel term := reduces (is_pure ByValue).

Notation "t -->* s" := (star step t s) (at level 70).

(** The control-stuck term [E[shift v]]. *)
Definition shifting (E : context) (v : term) : term := plug E (App Shift v).

Definition returns (t : term) := exists v, t -->* v /\ value v.
Definition gets_stuck (t : term) := exists E v, t -->* shifting E v /\ pure ByValue E /\ value v.

Lemma step_applied t : step (applied (Lam t)) t.
Proof. rewrite <- (open_fresh t) at 2. apply (beta _ []); constructor. Qed.

Lemma step_unwrap v : value v -> step (Reset v) v.
Proof. apply (unwrap _ []). constructor. Qed.

(** ** Under contexts and substitutions *)

Lemma step_plug F t u : own F -> step t u -> step (plug F t) (plug F u).
Proof. intros HF []; rewrite <- !(plug_app _ F); constructor; auto. Qed.

Lemma step_subst sigma t u : values sigma -> step t u -> step (subst sigma t) (subst sigma u).
Proof.
  intros Hsigma [F a v HF Hv | F E v HF HE Hv | F v HF Hv]; apply (own_subst _ _ Hsigma) in HF; rewrite !subst_plug.
  - rewrite subst_open. apply beta; auto.
  - cbn [subst continuation]. rewrite subst_plug, subst_plugged. apply capture; auto. now apply pure_subst_values.
  - apply unwrap; auto.
Qed.

Lemma star_plug F t u : own F -> t -->* u -> plug F t -->* plug F u.
Proof. intros HF. apply star_map. auto using step_plug. Qed.

Lemma star_subst sigma t u : values sigma -> t -->* u -> subst sigma t -->* subst sigma u.
Proof. intros H. apply star_map. auto using step_subst. Qed.

Lemma plug_shifting F E v : plug F (shifting E v) = shifting (E ++ F) v.
Proof. symmetry. apply plug_app. Qed.

Lemma subst_shifting sigma E v : subst sigma (shifting E v) = shifting (subst_context sigma E) (subst sigma v).
Proof. apply subst_plug. Qed.

Lemma step_shifting E0 E F v : pure ByValue E0 -> pure ByValue E -> own F -> value v ->
  step (plug (E ++ Delimiter :: F) (shifting E0 v)) (plug F (Reset (App v (continuation (E0 ++ E))))).
Proof. intros HE0 HE HF Hv. rewrite plug_reset, plug_shifting. apply capture; auto. Qed.

(** ** Pure terms: values and resets. None ever gets control-stuck. *)

Definition is_reset (t : term) : bool := match t with Reset _ => true | _ => false end.
Definition is_pure_term (t : term) : bool := is_value t || is_reset t.
Definition pure_term (t : term) := is_pure_term t = true.

(** Under a frame, only the outermost frame matters. *)
Lemma pure_term_wrapped F f t s : pure_term (plug F (wrap f t)) -> pure_term (plug F (wrap f s)).
Proof. revert f t s. induction F as [| g F IH]; intros f t s; [now destruct f | apply IH]. Qed.

Lemma pure_term_replace F t s : pure_term (plug F t) -> (pure_term t -> pure_term s) -> pure_term (plug F s).
Proof. destruct F as [| f F]; [auto |]. intros H _. exact (pure_term_wrapped F f t s H). Qed.

Lemma value_pure_term v : value v -> pure_term v.
Proof. unfold pure_term, is_pure_term. now intros ->. Qed.

Lemma pure_term_step t u : step t u -> pure_term t -> pure_term u.
Proof. intros [] Hpure; now apply (pure_term_replace _ _ _ Hpure); auto using value_pure_term. Qed.

Lemma pure_term_star t u : t -->* u -> pure_term t -> pure_term u.
Proof. induction 1; eauto using pure_term_step. Qed.

Lemma pure_term_subst sigma t : values sigma -> pure_term t -> pure_term (subst sigma t).
Proof. intros Hsigma H. destruct t; try easy. apply value_pure_term, Hsigma. Qed.

Lemma pure_term_plugged F t : pure_term (plug F t) -> pure_term (plugged F).
Proof.
  intros H. apply (pure_term_replace _ _ (Var 0)), (pure_term_subst (renaming S)) in H; try easy.
  rewrite subst_plug in H. now apply (pure_term_replace _ _ _ H).
Qed.

Lemma application_not_pure E : pure ByValue E -> forall t s, ~ pure_term (plug E (App t s)).
Proof. induction 1 as [| [] E Hf _ IH]; intros t s0; try easy; apply IH. Qed.
