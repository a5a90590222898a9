(** * A term is a value, reduces, is open-stuck or is control-stuck, and only one of these *)

From Diacritic.Shift Require Export Reduction.

Inductive form :=
| Finished
| Reducible (u : term)
| Calling (F : context) (x : nat) (v : term)
| Shifting (E : context) (v : term)
| Foreign.

Definition is_own_focus (r : term) : bool :=
  match r with App (Var _ | Lam _ | Shift) _ | Reset _ => true | _ => false end.

Section Forms.
  Variable plain : frame -> bool.

  (** Stopped at an unknown, or at a construct of another calculus. No term of the statement comes to that. *)
  Inductive foreign : term -> Prop :=
  | foreign_at F r :
      evaluation F -> is_focus r = true -> forallb (or_reset plain) F && is_own_focus r = false -> foreign (plug F r).

  Inductive has_form : term -> form -> Prop :=
  | value_form v : value v -> has_form v Finished
  | step_form t u : reduces plain t u -> has_form t (Reducible u)
  | call_form F x v : all_frames (or_reset plain) F -> value v -> has_form (call F x v) (Calling F x v)
  | shifting_form E v : all_frames plain E -> value v -> has_form (shifting E v) (Shifting E v)
  | foreign_form t : foreign t -> has_form t Foreign.

  Definition form_at (F : context) (r : term) : form :=
    match r with
    | App (Var x) v => Calling F x v
    | App (Lam t) v => Reducible (plug F (open t v))
    | App Shift v =>
        match at_reset F with
        | Some (E, G) => Reducible (plug G (Reset (App v (continuation E))))
        | None => Shifting F v
        end
    | Reset v => Reducible (plug F v)
    | _ => Foreign
    end.

  Definition form_of (t : term) : form :=
    if is_value t then Finished else
    let (F, r) := decompose t in if forallb (or_reset plain) F && is_own_focus r then form_at F r else Foreign.

  Lemma form_of_plug F r : evaluation F -> is_focus r = true ->
    form_of (plug F r) = if forallb (or_reset plain) F && is_own_focus r then form_at F r else Foreign.
  Proof. intros HF Hr. unfold form_of. now rewrite plug_not_value, decompose_plug by auto using focus_not_value. Qed.

  Theorem form_of_spec t : has_form t (form_of t).
  Proof.
    destruct (decomposition t) as [H | (F & r & -> & Hevaluation & Hr)].
    { unfold form_of. rewrite H. now constructor. }
    rewrite form_of_plug by assumption. destruct (_ && _) eqn:Hown; [| now repeat constructor].
    apply andb_prop in Hown as [HF%all_frames_check Hfocus].
    destruct r as [| | [] v | | v | | | | | |]; try easy; cbn [form_at].
    - now apply call_form.
    - now apply step_form, beta.
    - apply at_reset_spec in HF. destruct (at_reset F) as [[E G] |]; [| now apply shifting_form].
      destruct HF as (-> & HE & HG). rewrite plug_reset. now apply step_form, capture.
    - now apply step_form, unwrap.
  Qed.
End Forms.

(** ** Terms with no unknown *)

Notation "t 'has' f" := (has_form (is_pure ByValue) t f) (at level 70).

Lemma form_of_own F r : own F -> is_focus r = true -> is_own_focus r = true ->
  form_of (is_pure ByValue) (plug F r) = form_at F r.
Proof.
  intros HF Hr Hown. rewrite form_of_plug by auto using own_evaluation.
  apply all_frames_check in HF. now rewrite HF, Hown.
Qed.

Lemma form_of_complete t f : t has f -> form_of (is_pure ByValue) t = f.
Proof.
  intros [v Hv | a u [F body v HF Hv | F E v HF HE Hv | F v HF Hv] | F x v HF Hv | E v HE Hv | a [F r HF Hr H]].
  - unfold form_of. now rewrite Hv.
  - now rewrite form_of_own.
  - rewrite <- plug_reset, form_of_own by auto. cbn. now rewrite at_reset_delimited.
  - now rewrite form_of_own.
  - unfold call. now rewrite form_of_own.
  - unfold shifting. rewrite form_of_own by auto. cbn. now rewrite at_reset_pure.
  - now rewrite form_of_plug, H.
Qed.

Theorem same_form t f g : t has f -> t has g -> f = g.
Proof. now intros <-%form_of_complete <-%form_of_complete. Qed.

Lemma step_deterministic : deterministic step.
Proof. intros t u u' H%step_form H'%step_form. now injection (same_form _ _ _ H H'). Qed.

(** A value test never calls its own fresh variable first. *)
Lemma applied_call F x v f : call F x v = applied f -> value f -> own F -> value v -> exists y, x = S y.
Proof.
  intros H Hf%value_lift HF%own_evaluation Hv.
  apply (unique_decomposition F []) in H as [_ [= Hx _]]; try easy; [| constructor | now apply andb_true_intro].
  destruct f as [y | | | | | | | | | |]; try easy. injection Hx as ->. now exists y.
Qed.

Lemma foreign_plug G t : own G -> foreign (is_pure ByValue) t -> foreign (is_pure ByValue) (plug G t).
Proof.
  intros HG%own_evaluation [F r HF Hr H]. rewrite <- plug_app. constructor; [now apply all_frames_app | exact Hr |].
  rewrite forallb_app. now destruct (forallb _ F), (forallb _ G).
Qed.

Lemma foreign_subst sigma t : values sigma -> foreign (is_pure ByValue) t -> foreign (is_pure ByValue) (subst sigma t).
Proof.
  intros Hsigma [F r HF Hr H]. rewrite subst_plug. constructor; [now apply evaluation_subst | |].
  - destruct r; try easy; cbn in *; now rewrite !is_value_subst.
  - rewrite own_frames_subst by exact Hsigma. destruct (forallb _ F); [| reflexivity].
    now destruct r as [| | [] ? | | | | | | | |].
Qed.

(** ** The next step of a term with unknowns *)

Definition own_pattern : frame -> bool := or_reset (is_pure_pattern ByValue).

Definition next (t : term) : next_move :=
  match form_of (is_pure_pattern ByValue) t with Reducible u => Steps u | Foreign => Blocked | _ => Normal end.

Lemma own_inst theta gamma sigma F : admissible ByValue theta -> renames gamma -> renames sigma ->
  all_frames own_pattern F -> own (inst_context theta gamma sigma F).
Proof.
  intros Htheta Hgamma Hsigma. induction 1 as [| f F Hf _ IH]; [constructor |].
  change (f :: F) with ([f] ++ F). rewrite inst_context_app. apply own_app; [| exact IH].
  destruct f; [| | now repeat constructor | |]; apply pure_own, pure_inst; auto; now constructor.
Qed.

Lemma next_sound t u : next t = Steps u -> always (instances ByValue) step (t, u).
Proof.
  unfold next. destruct (form_of_spec (is_pure_pattern ByValue) t) as [| t u' H | | |]; try easy.
  intros [= ->] f [theta gamma sigma Htheta Hgamma Hsigma]. cbn [fst snd].
  destruct H as [F body v HF Hv | F E v HF HE Hv | F v HF Hv];
    apply (own_inst _ _ _ _ Htheta Hgamma Hsigma) in HF; rewrite !inst_plug.
  - rewrite inst_open. apply beta; auto.
  - cbn [inst continuation]. rewrite inst_plug, inst_plugged. apply capture; auto. apply pure_inst; auto.
  - apply unwrap; auto.
Qed.

(** What grows is run alone, so a [shift] that needs a reset from outside it is stuck. *)
Definition certifies : certificate -> term -> bool := certifies next decompose own_pattern.

Lemma certifies_sound c u f : certifies c u = true -> instances ByValue f -> diverges step (f u).
Proof.
  apply (certifies_sound _ _ _ next_sound). intros F a b HF H g Hg. specialize (H g Hg). destruct Hg.
  cbn [fst snd] in *. rewrite !inst_plug. apply step_plug; auto using own_inst.
Qed.
