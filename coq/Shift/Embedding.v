(** * The terms of the statement among the kernel's *)

From Coq Require Import Relations.
From Diacritic.Shift Require Statement.
From Diacritic.Shift Require Export Forms.

Module S := Statement.

Fixpoint embed (t : S.term) : term :=
  match t with
  | S.Var x => Var x
  | S.Lam t => Lam (embed t)
  | S.App t s => App (embed t) (embed s)
  | S.Shift => Shift
  | S.Reset t => Reset (embed t)
  end.

Definition embed_frame (f : S.frame) : frame :=
  match f with
  | S.AppliedTo s => AppliedTo (embed s)
  | S.ArgumentOf v => ArgumentOf (embed v)
  | S.Delimiter => Delimiter
  end.

Lemma embed_value t : value (embed t) <-> S.is_value t = true.
Proof. now destruct t. Qed.

Lemma embed_rename t : forall xi, embed (S.rename xi t) = rename xi (embed t).
Proof. induction t; intros; cbn; f_equal; auto. Qed.

Lemma embed_subst t : forall sigma tau,
  (forall x, embed (sigma x) = tau x) -> embed (S.subst sigma t) = subst tau (embed t).
Proof.
  induction t as [| t IH | | |]; intros sigma tau H; cbn; auto; f_equal; auto.
  apply IH. intros [| x]; [reflexivity |]. cbn. now rewrite embed_rename, H.
Qed.

Lemma embed_open t v : embed (S.subst (S.extend v S.Var) t) = open (embed t) (embed v).
Proof. apply embed_subst. now intros [| x]. Qed.

Lemma embed_plug F : forall t, embed (S.plug F t) = plug (map embed_frame F) (embed t).
Proof. induction F as [| [] F IH]; intros t; cbn; now rewrite ?IH. Qed.

Lemma embed_rename_context xi F :
  map embed_frame (map (S.rename_frame xi) F) = subst_context (renaming xi) (map embed_frame F).
Proof.
  unfold subst_context. rewrite !map_map. apply map_ext. intros []; cbn; now rewrite ?embed_rename, ?rename_subst.
Qed.

Lemma embed_continuation E : embed (S.continuation E) = continuation (map embed_frame E).
Proof. cbn. now rewrite embed_plug, embed_rename_context. Qed.

Lemma embed_pure E : pure ByValue (map embed_frame E) <-> S.pure E.
Proof.
  unfold S.pure, pure. rewrite <- all_frames_check. apply eq_iff_eq_true.
  induction E as [| [| [] |] E IH]; cbn; now rewrite ?IH.
Qed.

Lemma embed_evaluation F : own (map embed_frame F) <-> S.evaluation F.
Proof.
  unfold S.evaluation, own. rewrite <- all_frames_check. apply eq_iff_eq_true.
  induction F as [| [| [] |] F IH]; cbn in *; now rewrite ?IH.
Qed.

(** ** The two reductions agree *)

Lemma embed_step t u : S.step t u -> step (embed t) (embed u).
Proof.
  intros [F a v HF Hv | F E v HF HE Hv | F v HF Hv];
    apply embed_evaluation in HF; apply embed_value in Hv; rewrite !embed_plug.
  - rewrite embed_open. now apply beta.
  - cbn [embed]. rewrite embed_plug, embed_continuation. apply embed_pure in HE. now apply capture.
  - now apply unwrap.
Qed.

Lemma embed_split F : forall r t,
  plug F r = embed t -> exists E a, t = S.plug E a /\ F = map embed_frame E /\ r = embed a.
Proof.
  induction F as [| f F IH]; intros r t H; [now exists [], t |].
  destruct (IH _ _ H) as (E & a & -> & -> & Ha). destruct f, a as [| | b c | | b]; try easy.
  - injection Ha as -> ->. now exists (S.AppliedTo c :: E), b.
  - injection Ha as -> ->. now exists (S.ArgumentOf b :: E), c.
  - injection Ha as ->. now exists (S.Delimiter :: E), b.
Qed.

Lemma shifting_embedded E v t : shifting E v = embed t -> pure ByValue E -> value v ->
  exists E' w, t = S.plug E' (S.App S.Shift w) /\ S.pure E' /\ S.is_value w = true.
Proof.
  intros (E' & [| | [] w | |] & -> & -> & [= ->])%embed_split HE%embed_pure Hv%embed_value. eauto.
Qed.

Lemma embed_steps t u : step (embed t) u -> exists t', S.step t t'.
Proof.
  intros H. inversion H as [F body v HF Hv Ht | F E v HF HE Hv Ht | F v HF Hv Ht];
    apply embed_split in Ht as (G & a & -> & -> & Ha); apply embed_evaluation in HF.
  - destruct a as [| | [] w | |]; try easy. injection Ha as _ ->. eexists. now apply S.beta, embed_value.
  - destruct a as [| | | | b]; try easy. injection Ha as Hb.
    destruct (shifting_embedded _ _ _ Hb HE Hv) as (E' & w & -> & HE' & Hw). eexists. now apply S.capture.
  - destruct a as [| | | | w]; try easy. injection Ha as ->. eexists. now apply S.unwrap, embed_value.
Qed.

Lemma embed_run t u : clos_refl_trans_1n _ S.step t u -> embed t -->* embed u.
Proof. induction 1; eauto using embed_step. Qed.

Lemma run_embedded t u : embed t -->* u -> exists t', clos_refl_trans_1n _ S.step t t' /\ u = embed t'.
Proof.
  intros H. remember (embed t) as a eqn:Ha. revert t Ha. induction H as [| a b u Hstep _ IH]; intros t0 ->.
  - exists t0. split; constructor.
  - destruct (embed_steps _ _ Hstep) as [t1 H1].
    destruct (IH t1 (step_deterministic _ _ _ Hstep (embed_step _ _ H1))) as (t2 & H2 & Hu).
    exists t2. split; [econstructor; eassumption | exact Hu].
Qed.

Lemma embed_terminates t : S.terminates t <-> returns (embed t).
Proof.
  split.
  - intros (v & Hrun%embed_run & Hv%embed_value). now exists (embed v).
  - intros (u & (v & Hrun & ->)%run_embedded & Hv%embed_value). now exists v.
Qed.

Lemma embed_control_stuck t : S.gets_control_stuck t <-> gets_stuck (embed t).
Proof.
  split.
  - intros (E & v & Hrun%embed_run & HE%embed_pure & Hv%embed_value). rewrite embed_plug in Hrun.
    now exists (map embed_frame E), (embed v).
  - intros (E & v & (u & Hrun & Hu)%run_embedded & HE & Hv).
    destruct (shifting_embedded _ _ _ Hu HE Hv) as (E' & w & -> & H). now exists E', w.
Qed.

(** ** Reading a law at given terms and contexts

    [read] builds what the notation of the statement builds, so Coq sees the two as the same. *)

Fixpoint is_own (t : term) : bool :=
  match t with
  | Var _ | Shift => true
  | Lam t | Reset t | Plug _ t => is_own t
  | App t s => is_own t && is_own s
  | Unknown _ ts => forallb is_own ts
  | _ => false
  end.

Section Read.
  Variables (ts : list S.term) (Es : list (list S.frame)).

  Fixpoint read (d : nat) (t : term) : S.term :=
    match t with
    | Var x => S.Var x
    | Lam t => S.Lam (read (S d) t)
    | App t s => S.App (read d t) (read d s)
    | Shift => S.Shift
    | Reset t => S.Reset (read d t)
    | Unknown u ss => S.subst (fold_right S.extend (fun x => S.Var (d + x)) (map (read d) ss)) (nth u ts (S.Var 0))
    | Plug e t => S.plug (map (S.rename_frame (Nat.add d)) (nth e Es [])) (read d t)
    | _ => S.Var 0
    end.

  Definition reading : valuation := {|
    terms u _ := embed (nth u ts (S.Var 0));
    contexts e := map embed_frame (nth e Es []);
    programs c := (Some c, []) |}.

  Lemma reading_admissible : Forall S.pure Es -> admissible ByValue reading.
  Proof. intros H e. apply embed_pure. revert e. induction H; intros [| e]; cbn; easy. Qed.

  Lemma embed_read t : forall d, is_own t = true -> embed (read d t) = inst reading (renaming (Nat.add d)) Var t.
  Proof.
    induction t as [| t IH | t s IHt IHs | | t IH | | | | ? ? ? _ _ _ | u ss IH | e t IH] using term_induction;
      intros d H; try easy; cbn in *.
    - rewrite IH by exact H. f_equal. apply inst_ext; now intros [| x].
    - apply andb_prop in H as []. f_equal; auto.
    - now rewrite IH.
    - apply embed_subst. induction IH as [| s ss Hs _ IHss]; [reflexivity |].
      apply andb_prop in H as []. intros [| x]; [now apply Hs | now apply IHss].
    - now rewrite embed_plug, embed_rename_context, IH.
  Qed.
End Read.

(** A term or a context with no unknown, as the statement has it. *)
Definition term_of : term -> S.term := read [] [] 0.
Definition context_of : context -> list S.frame :=
  flat_map (fun f =>
    match f with
    | AppliedTo s => [S.AppliedTo (term_of s)]
    | ArgumentOf v => [S.ArgumentOf (term_of v)]
    | Delimiter => [S.Delimiter]
    | _ => []
    end).

(** A term of the statement is its own instance. *)
Lemma inst_embed theta t : forall gamma sigma,
  (forall x, sigma x = Var x) -> inst theta gamma sigma (embed t) = embed t.
Proof.
  induction t as [| t IH | | |]; intros gamma sigma H; cbn; auto; f_equal; auto.
  apply IH. intros [| x]; cbn; unfold lifted; now rewrite ?H.
Qed.
