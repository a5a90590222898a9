(** * Reduction with deep handlers, on the kernel's terms *)

From Diacritic.Handlers Require Export Catch.

(** [F[do l v]] *)
Definition raise (F : context) (l : string) (v : term) : term := plug F (App (Do l) v).

(** A construct of another calculus. It is made to loop, and no term of the statement has one. *)
Definition is_foreign (r : term) : bool :=
  match r with
  | App (Shift | Callcc) v | Reset v | Plug _ v => is_value v
  | Abort _ _ | Unknown _ _ => true
  | _ => false
  end.

Inductive contracts : rel term :=
| beta t v : value v -> contracts (App (Lam t) v) (open t v)
| returns v cs r : value v -> contracts (Handle v cs r) (open r v)
| loops r : is_foreign r = true -> contracts r r.

(** Any step but [do]. *)
Inductive quiet : rel term :=
| quiet_in F r u : evaluation F -> contracts r u -> quiet (plug F r) (plug F u).

(** The clause, with [v] for its argument and the captured context for its continuation. *)
Definition resumed (c : caught) (v : term) : term :=
  plug (outer c) (subst (Lam (plugged (captured c)) .: v .: Var) (taken c)).

Inductive performs : rel term :=
| performs_in F l v c : evaluation F -> value v -> catches l F c -> performs (raise F l v) (resumed c v).

Definition step : rel term := quiet ∪ performs.

Notation "t -->* s" := (star step t s) (at level 70).

Lemma forms t :
  value t \/ (exists u, quiet t u)
  \/ (exists F x v, t = call F x v /\ evaluation F /\ value v)
  \/ (exists F l v, t = raise F l v /\ evaluation F /\ value v).
Proof.
  destruct (decomposition t) as [H | (F & r & -> & HF & Hr)]; [now left | right].
  destruct r as [| | [x | | | | | | | l | | |] v | | | | | | | |]; try easy;
    try solve [left; eexists; constructor; [exact HF | now constructor]].
  - right. left. now exists F, x, v.
  - right. right. now exists F, l, v.
Qed.

(** ** The forms exclude each other *)

Lemma contracts_focus r u : contracts r u -> is_focus r = true.
Proof. intros [| | [| | [] ? | | | | | | | |]]; easy. Qed.

Lemma quiet_focus F r u :
  quiet (plug F r) u -> evaluation F -> is_focus r = true -> exists r', contracts r r' /\ u = plug F r'.
Proof.
  intros H HF Hr. inversion H as [G q q' HG Hq Heq].
  apply unique_decomposition in Heq as [-> ->]; eauto using contracts_focus.
Qed.

Lemma value_normal v : value v -> normal step v.
Proof.
  intros Hv u [H | H]; destruct H as [F r]; [| now apply plug_app_not_value in Hv].
  unfold value in Hv. rewrite plug_not_value in Hv; [easy | eauto using focus_not_value, contracts_focus].
Qed.

Lemma raise_not_quiet F l v u : evaluation F -> value v -> ~ quiet (raise F l v) u.
Proof. intros HF Hv (r & H & _)%quiet_focus; [now inversion H | exact HF | exact Hv]. Qed.

Lemma raise_performs F l v u :
  step (raise F l v) u -> evaluation F -> value v -> exists c, catches l F c /\ u = resumed c v.
Proof.
  intros [H | H] HF Hv; [now apply raise_not_quiet in H |]. inversion H as [G m w c HG Hw Hc Heq].
  apply same_focus in Heq as (-> & [= ->] & ->); eauto; reflexivity.
Qed.

Lemma stuck_normal F l v : passes F l -> value v -> normal step (raise F l v).
Proof. intros [HF Hl] Hv u (c & Hc%catches_handles & _)%raise_performs; auto. Qed.

Lemma call_normal F x v : evaluation F -> value v -> normal step (call F x v).
Proof.
  intros HF Hv u [(r & H & _)%quiet_focus | H]; [now inversion H | exact HF | exact Hv |].
  inversion H as [G m w c HG Hw Hc Heq]. now apply same_focus in Heq as (_ & [=] & _).
Qed.

Lemma quiet_or_performs t u u' : quiet t u -> ~ performs t u'.
Proof. intros Hquiet H. destruct H. now apply raise_not_quiet in Hquiet. Qed.

Lemma step_deterministic : deterministic step.
Proof.
  intros t u u' [H | H] H'.
  - destruct H' as [H' | H']; [| destruct (quiet_or_performs _ _ _ H H')]. destruct H as [F r q HF Hr].
    apply quiet_focus in H' as (q' & Hr' & ->); eauto using contracts_focus.
    f_equal. destruct Hr; inversion Hr'; subst; easy.
  - destruct H as [F l v c HF Hv Hc%catches_unique].
    apply raise_performs in H' as (c' & Hc'%catches_unique & ->); congruence.
Qed.

(** ** Under contexts and substitutions *)

Lemma quiet_contracts r u : contracts r u -> quiet r u.
Proof. apply (quiet_in []). constructor. Qed.

Lemma quiet_applied t : quiet (applied (Lam t)) t.
Proof. rewrite <- (open_fresh t) at 2. now apply quiet_contracts, beta. Qed.

Lemma quiet_plug F t u : evaluation F -> quiet t u -> quiet (plug F t) (plug F u).
Proof. intros HF []. rewrite <- !plug_app. constructor; [now apply all_frames_app | assumption]. Qed.

Lemma plug_raise F G l v : plug F (raise G l v) = raise (G ++ F) l v.
Proof. symmetry. apply plug_app. Qed.

Lemma performs_plug F t u : evaluation F -> performs t u -> performs (plug F t) (plug F u).
Proof.
  intros HF [G l v [H cs r rest b] HG Hv (-> & Hc)]. unfold resumed. rewrite plug_raise, <- plug_app.
  apply (performs_in _ _ _ (Caught H cs r (rest ++ F) b)); [now apply all_frames_app | exact Hv |].
  split; [now rewrite <- app_assoc | exact Hc].
Qed.

Lemma step_plug F t u : evaluation F -> step t u -> step (plug F t) (plug F u).
Proof. intros HF [H | H]; [left; now apply quiet_plug | right; now apply performs_plug]. Qed.

Lemma subst_raise sigma F l v : subst sigma (raise F l v) = raise (subst_context sigma F) l (subst sigma v).
Proof. apply subst_plug. Qed.

Lemma quiet_subst sigma t u : values sigma -> quiet t u -> quiet (subst sigma t) (subst sigma u).
Proof.
  intros Hsigma [F r q HF Hr]. rewrite !subst_plug. constructor; [now apply evaluation_subst |].
  destruct Hr as [| | r Hr]; rewrite ?subst_open; constructor; auto.
  destruct r as [| | [] ? | | | | | | | |]; try easy; now apply value_subst.
Qed.

Lemma performs_subst sigma t u : values sigma -> performs t u -> performs (subst sigma t) (subst sigma u).
Proof.
  intros Hsigma [F l v [G cs r rest b] HF Hv (-> & HG & Hclause)].
  cbn [inner with_clauses on_return outer taken] in *. rewrite subst_raise.
  set (c := Caught (subst_context sigma G) (on_clauses (subst (up (up sigma))) cs) (subst (up sigma) r)
              (subst_context sigma rest) (subst (up (up sigma)) b)).
  replace (subst sigma (resumed _ v)) with (resumed c (subst sigma v)).
  - constructor; auto using evaluation_subst. split; [apply subst_context_app |].
    cbn [c inner with_clauses taken]. now rewrite handles_subst, clause_for_map, Hclause.
  - unfold resumed. rewrite subst_plug, (subst_subst sigma). f_equal. apply subst_of_subst.
    intros [| [| x]]; unfold after; cbn [extend up subst]; unfold lifted; cbn [up extend]; [| reflexivity |].
    + unfold captured. now rewrite subst_plugged, subst_context_app.
    + unfold lifted. now rewrite !subst_extend_lift, subst_var.
Qed.

Lemma step_subst sigma t u : values sigma -> step t u -> step (subst sigma t) (subst sigma u).
Proof. intros Hsigma [H | H]; [left; now apply quiet_subst | right; now apply performs_subst]. Qed.

(** A substitution raises no operation that it does not put in. *)
Lemma subst_raises sigma t F l v :
  subst sigma t = raise F l v -> values sigma -> (forall x, sigma x <> Do l) -> evaluation F -> value v ->
  exists G w, t = raise G l w /\ evaluation G /\ value w /\ F = subst_context sigma G.
Proof.
  intros Heq Hsigma Hspared HF Hv.
  destruct (forms t) as [H | [(u & H) | [(G & x & w & -> & HG & Hw) | (G & m & w & -> & HG & Hw)]]].
  - apply (value_subst sigma) in H; [| exact Hsigma]. rewrite Heq in H. now apply plug_app_not_value in H.
  - apply (quiet_subst sigma) in H; [| exact Hsigma]. rewrite Heq in H. now apply raise_not_quiet in H.
  - rewrite subst_call in Heq. apply same_focus in Heq as (_ & Hx%Hspared & _); now auto using evaluation_subst.
  - rewrite subst_raise in Heq.
    apply same_focus in Heq as (<- & [= ->] & _); eauto 7 using evaluation_subst; reflexivity.
Qed.
