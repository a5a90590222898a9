(** * Evaluation contexts, as lists of frames with the innermost first *)

From Diacritic.Kernel Require Export Substitution.

Inductive frame :=
| AppliedTo (s : term)                                        (* [_ s] *)
| ArgumentOf (v : term)                                       (* [v _] *)
| Delimiter                                                   (* [<_>] *)
| Handler (clauses : list (string * term)) (returned : term)  (* [handle _ with H] *)
| Around (e : nat).                                           (* [?e{_}] *)

Definition context := list frame.

Definition wrap (f : frame) (t : term) : term :=
  match f with
  | AppliedTo s => App t s
  | ArgumentOf v => App v t
  | Delimiter => Reset t
  | Handler cs r => Handle t cs r
  | Around e => Plug e t
  end.

Fixpoint plug (F : context) (t : term) : term :=
  match F with [] => t | f :: F => plug F (wrap f t) end.

Lemma plug_app F G t : plug (F ++ G) t = plug G (plug F t).
Proof. revert t. induction F; cbn; auto. Qed.

Definition subst_frame (sigma : substitution) (f : frame) : frame :=
  match f with
  | AppliedTo s => AppliedTo (subst sigma s)
  | ArgumentOf v => ArgumentOf (subst sigma v)
  | Handler cs r => Handler (on_clauses (subst (up (up sigma))) cs) (subst (up sigma) r)
  | Delimiter | Around _ => f
  end.

Definition subst_context (sigma : substitution) : context -> context := map (subst_frame sigma).
Definition lift_context : context -> context := subst_context (renaming S).

(** [F[x]], for a fresh [x] *)
Definition plugged (F : context) : term := plug (lift_context F) (Var 0).

(** [v x], for a fresh [x] *)
Definition applied (v : term) : term := App (lift v) (Var 0).

Lemma subst_wrap sigma f t : subst sigma (wrap f t) = wrap (subst_frame sigma f) (subst sigma t).
Proof. now destruct f. Qed.

Lemma subst_plug sigma F t : subst sigma (plug F t) = plug (subst_context sigma F) (subst sigma t).
Proof. revert t. induction F as [| f F IH]; intros t; cbn; [| rewrite IH, subst_wrap]; reflexivity. Qed.

Lemma subst_context_app sigma F G : subst_context sigma (F ++ G) = subst_context sigma F ++ subst_context sigma G.
Proof. apply map_app. Qed.

(** A frame is known by what it makes of a term, so the laws of terms carry over. *)
Lemma frame_by_wrapping f g : wrap f Shift = wrap g Shift -> wrap f Callcc = wrap g Callcc -> f = g.
Proof. destruct f, g; cbn; congruence. Qed.

Lemma subst_context_of_subst F rho sigma tau :
  (forall x, subst rho (sigma x) = tau x) -> subst_context rho (subst_context sigma F) = subst_context tau F.
Proof.
  intros H. unfold subst_context. rewrite map_map. apply map_ext. intros f.
  assert (E := fun t => subst_of_subst (wrap f t) rho sigma tau H).
  apply frame_by_wrapping; [specialize (E Shift) | specialize (E Callcc)]; now rewrite !subst_wrap in E.
Qed.

Lemma subst_context_identity F sigma : (forall x, sigma x = Var x) -> subst_context sigma F = F.
Proof.
  intros H. apply map_id_Forall, Forall_forall. intros f _.
  assert (E := fun t => subst_identity (wrap f t) sigma H).
  apply frame_by_wrapping; [specialize (E Shift) | specialize (E Callcc)]; now rewrite !subst_wrap in E.
Qed.

Lemma subst_context_up_lift sigma F : subst_context (up sigma) (lift_context F) = lift_context (subst_context sigma F).
Proof.
  unfold lift_context. rewrite !(subst_context_of_subst F _ _ (lifted sigma)); try reflexivity.
  intros x. symmetry. apply lift_subst.
Qed.

Lemma subst_plugged sigma F : subst (up sigma) (plugged F) = plugged (subst_context sigma F).
Proof. unfold plugged. now rewrite subst_plug, subst_context_up_lift. Qed.

Lemma subst_applied sigma v : subst (up sigma) (applied v) = applied (subst sigma v).
Proof. unfold applied. cbn. now rewrite subst_up_lift. Qed.

Lemma subst_extend_plugged t sigma F : subst (t .: sigma) (plugged F) = plug (subst_context sigma F) t.
Proof. unfold plugged, lift_context. now rewrite subst_plug, (subst_context_of_subst F _ _ sigma). Qed.

Lemma open_plugged F t : open (plugged F) t = plug F t.
Proof. unfold open. now rewrite subst_extend_plugged, subst_context_identity. Qed.

Lemma open_applied v t : open (applied v) t = App v t.
Proof. unfold open, applied. cbn. now rewrite subst_extend_lift, subst_var. Qed.

Lemma plugged_app F G : plugged (F ++ G) = plug (lift_context G) (plugged F).
Proof. unfold plugged, lift_context. now rewrite subst_context_app, plug_app. Qed.

(** ** Kinds of context *)

Inductive strategy := ByValue | ByName.

(** What a variable may stand for. *)
Definition substitutes (st : strategy) (t : term) : bool :=
  match st with ByValue => is_value t | ByName => true end.

(** The frames of the plain lambda calculus, from which an unknown context is made. *)
Definition is_pure (st : strategy) (f : frame) : bool :=
  match f, st with
  | AppliedTo _, _ => true
  | ArgumentOf v, ByValue => is_value v
  | _, _ => false
  end.

Definition is_unknown_frame (f : frame) : bool := match f with Around _ => true | _ => false end.

(** Those, and unknown contexts. *)
Definition is_pure_pattern (st : strategy) (f : frame) : bool := is_pure st f || is_unknown_frame f.

Definition all_frames (test : frame -> bool) (F : context) := Forall (fun f => test f = true) F.
Definition pure (st : strategy) := all_frames (is_pure st).

Lemma all_frames_check test F : forallb test F = true <-> all_frames test F.
Proof. unfold all_frames. now rewrite forallb_forall, Forall_forall. Qed.

Lemma all_frames_app test F G : all_frames test F -> all_frames test G -> all_frames test (F ++ G).
Proof. intros HF HG. now apply Forall_app. Qed.

Definition substitutable (st : strategy) (sigma : substitution) := forall x, substitutes st (sigma x) = true.

Lemma substitutable_renaming st xi : substitutable st (renaming xi).
Proof. now destruct st. Qed.

Lemma pure_subst st sigma F : substitutable st sigma -> pure st F -> pure st (subst_context sigma F).
Proof.
  intros Hsigma H. apply Forall_map. eapply Forall_impl; [| exact H].
  intros [] Hf; destruct st; try easy. now apply value_subst.
Qed.

Global Hint Resolve substitutable_renaming all_frames_app : core.
