(** * The terms of the statement among the kernel's *)

From Coq Require Import Relations.
From Diacritic.Callcc Require Statement.
From Diacritic.Callcc Require Export Reduction.

Module S := Statement.

Fixpoint embed (t : S.term) : term :=
  match t with
  | S.Var x => Var x
  | S.Lam t => Lam (embed t)
  | S.App t s => App (embed t) (embed s)
  | S.Callcc => Callcc
  | S.Abort p => Abort None (embed p)
  end.

(** [top[t]] *)
Definition bare (t : S.term) : term := Abort None (embed t).

Definition embed_frame (f : S.frame) : frame :=
  match f with S.AppliedTo s => AppliedTo (embed s) | S.ArgumentOf v => ArgumentOf (embed v) end.

Definition embed_context (E : list S.frame) : program_context := (None, map embed_frame E).

Lemma embed_value t : is_value (embed t) = S.is_value t.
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

Lemma embed_plug E : forall t, embed (S.plug E t) = plug (map embed_frame E) (embed t).
Proof. induction E as [| [] E IH]; intros t; cbn; now rewrite ?IH. Qed.

Lemma bare_plug E t : bare (S.plug E t) = within (embed_context E) (embed t).
Proof. unfold bare. now rewrite embed_plug. Qed.

Lemma embed_renamed xi E :
  map embed_frame (map (S.rename_frame xi) E) = subst_context (renaming xi) (map embed_frame E).
Proof.
  unfold subst_context. rewrite !map_map. apply map_ext. intros []; cbn; now rewrite embed_rename, rename_subst.
Qed.

Lemma embed_continuation E : embed (S.continuation E) = Lam (filled (embed_context E)).
Proof. cbn. now rewrite embed_plug, embed_renamed. Qed.

Lemma embed_pure E : S.pure E <-> evaluates (embed_context E).
Proof.
  unfold S.pure, evaluates, pure. rewrite <- all_frames_check. apply eq_iff_eq_true.
  induction E as [| [] E IH]; cbn in *; now rewrite ?IH, ?embed_value.
Qed.

(** ** The two reductions agree *)

Lemma embed_step t u : S.step t u -> step (bare t) (bare u).
Proof.
  intros [E a v HE%embed_pure Hv | E v HE%embed_pure Hv | E p HE%embed_pure]; rewrite !bare_plug.
  - rewrite embed_open. rewrite <- embed_value in Hv. now apply beta.
  - cbn [embed]. rewrite embed_continuation. rewrite <- embed_value in Hv. now apply capture.
  - now apply escape.
Qed.

Lemma embed_split F : forall r t,
  embed t = plug F r -> exists E a, t = S.plug E a /\ F = map embed_frame E /\ r = embed a.
Proof.
  induction F as [| f F IH]; intros r t H; [now exists [], t |].
  destruct (IH _ _ H) as (E & a & -> & -> & Ha). destruct f, a as [| | b c | |]; try easy; injection Ha as -> ->.
  - now exists (S.AppliedTo c :: E), b.
  - now exists (S.ArgumentOf b :: E), c.
Qed.

Lemma step_embedded t q : step (bare t) q -> exists u, S.step t u /\ q = bare u.
Proof.
  intros H. enough (exists u, S.step t u) as [u Hu].
  { exists u. split; [exact Hu | exact (step_deterministic _ _ _ H (embed_step _ _ Hu))]. }
  apply step_contracts in H as ([c F] & r & [= <- (E & a & -> & -> & ->)%embed_split] & HE%embed_pure & Hr & Hq).
  destruct a as [| | [] v | |]; try easy; cbn in Hr; rewrite ?embed_value in Hr; eexists.
  - now apply S.beta.
  - now apply S.capture.
  - now apply S.escape.
Qed.

Lemma embed_terminates t : S.terminates t <-> exists v, bare t -->* Abort None v /\ value v.
Proof.
  split; intros (v & H & Hv).
  - exists (embed v). split; [| unfold value; now rewrite embed_value].
    clear Hv. induction H; [constructor | eauto using embed_step].
  - remember (bare t) as p eqn:Hp. remember (Abort None v) as q eqn:Hq.
    revert t Hp. induction H as [| p p' q Hstep _ IH]; intros t0 ->.
    + injection Hq as <-. exists t0. split; [constructor | now rewrite <- embed_value].
    + apply step_embedded in Hstep as (u & Hstep & Hu). destruct (IH Hq _ Hu) as (w & Hrun & Hw).
      exists w. split; [econstructor; eassumption | exact Hw].
Qed.

(** ** Reading a law at given terms and contexts

    [read] builds what the notation of the statement builds, so Coq sees the two as the same.
    Unknown contexts and context variables are numbered in one list. *)

Fixpoint is_own (t : term) : bool :=
  match t with
  | Var _ | Callcc => true
  | Lam t | Abort _ t | Plug _ t => is_own t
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
    | Callcc => S.Callcc
    | Abort None t => S.Abort (read d t)
    | Abort (Some c) t => S.Abort (S.plug (map (S.rename_frame (Nat.add d)) (nth c Es [])) (read d t))
    | Unknown u ss => S.subst (fold_right S.extend (fun x => S.Var (d + x)) (map (read d) ss)) (nth u ts (S.Var 0))
    | Plug e t => S.plug (map (S.rename_frame (Nat.add d)) (nth e Es [])) (read d t)
    | _ => S.Var 0
    end.

  Definition reading : valuation := {|
    terms u _ := embed (nth u ts (S.Var 0));
    contexts e := map embed_frame (nth e Es []);
    programs c := embed_context (nth c Es []) |}.

  Lemma reading_sorted : Forall S.pure Es -> sorted reading.
  Proof.
    intros H. assert (Hnth : forall e, evaluates (embed_context (nth e Es []))); [| now split].
    intros e. apply embed_pure. revert e. induction H; intros [| e]; cbn; easy.
  Qed.

  Lemma embed_read t : forall d, is_own t = true -> embed (read d t) = inst reading (renaming (Nat.add d)) Var t.
  Proof.
    induction t as [| t IH | t s IHt IHs | | | | [c |] t IH | | ? ? ? _ _ _ | u ss IH | e t IH] using term_induction;
      intros d H; try easy; cbn in *.
    - rewrite IH by exact H. f_equal. apply inst_ext; now intros [| x].
    - apply andb_prop in H as []. f_equal; auto.
    - now rewrite embed_plug, embed_renamed, IH.
    - now rewrite IH.
    - apply embed_subst. induction IH as [| s ss Hs _ IHss]; [reflexivity |].
      apply andb_prop in H as []. intros [| x]; [now apply Hs | now apply IHss].
    - now rewrite embed_plug, embed_renamed, IH.
  Qed.
End Read.

(** A term or a context with no unknown and no context variable, as the statement has it. *)
Definition term_of : term -> S.term := read [] [] 0.
Definition context_of : context -> list S.frame :=
  flat_map (fun f =>
    match f with
    | AppliedTo s => [S.AppliedTo (term_of s)]
    | ArgumentOf v => [S.ArgumentOf (term_of v)]
    | _ => []
    end).

(** A term of the statement is its own instance. *)
Lemma inst_embed theta t : forall gamma sigma,
  (forall x, sigma x = Var x) -> inst theta gamma sigma (embed t) = embed t.
Proof.
  induction t as [| t IH | | |]; intros gamma sigma H; cbn; auto; f_equal; auto.
  apply IH. intros [| x]; cbn; unfold lifted; now rewrite ?H.
Qed.

Lemma inst_bare theta t : inst theta Var Var (bare t) = bare t.
Proof. now apply (inst_embed theta (S.Abort t)). Qed.
