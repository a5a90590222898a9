(** * The terms of a statement by name among the kernel's

    Each statement stands alone, and so has its own copy of the syntax. A functor serves both. *)

From Diacritic.ByName Require Export Evaluation.

Module Type Syntax.
  Inductive term := Var (x : nat) | Lam (t : term) | App (t s : term).

  Fixpoint rename (xi : nat -> nat) (t : term) : term :=
    match t with
    | Var x => Var (xi x)
    | Lam t => Lam (rename (extend 0 (fun x => S (xi x))) t)
    | App t s => App (rename xi t) (rename xi s)
    end.

  Fixpoint subst (sigma : nat -> term) (t : term) : term :=
    match t with
    | Var x => sigma x
    | Lam t => Lam (subst (extend (Var 0) (fun x => rename S (sigma x))) t)
    | App t s => App (subst sigma t) (subst sigma s)
    end.

  Inductive frame := AppliedTo (s : term).

  Fixpoint plug (E : list frame) (t : term) : term :=
    match E with
    | [] => t
    | AppliedTo s :: E => plug E (App t s)
    end.

  Definition rename_frame (xi : nat -> nat) (f : frame) : frame := let (s) := f in AppliedTo (rename xi s).

  Inductive context :=
  | Hole | InLam (C : context) | InFunction (C : context) (s : term) | InArgument (t : term) (C : context).

  Fixpoint fill (C : context) (t : term) : term :=
    match C with
    | Hole => t
    | InLam C => Lam (fill C t)
    | InFunction C s => App (fill C t) s
    | InArgument s C => App s (fill C t)
    end.

  Parameter is_closed : nat -> term -> bool.
  Parameter terminates : term -> Prop.

  Definition equivalent (t s : term) := forall C,
    is_closed 0 (fill C t) = true -> is_closed 0 (fill C s) = true -> terminates (fill C t) <-> terminates (fill C s).
End Syntax.

Fixpoint is_own (t : term) : bool :=
  match t with
  | Var _ => true
  | Lam t | Plug _ t => is_own t
  | App t s => is_own t && is_own s
  | Unknown _ ts => forallb is_own ts
  | _ => false
  end.

Module Embed (S : Syntax).
  Fixpoint embed (t : S.term) : term :=
    match t with S.Var x => Var x | S.Lam t => Lam (embed t) | S.App t s => App (embed t) (embed s) end.

  Definition embed_frame (f : S.frame) : frame := let (s) := f in AppliedTo (embed s).

  Lemma embed_rename t : forall xi, embed (S.rename xi t) = rename xi (embed t).
  Proof. induction t; intros; cbn; f_equal; auto. Qed.

  Lemma embed_subst t : forall sigma tau,
    (forall x, embed (sigma x) = tau x) -> embed (S.subst sigma t) = subst tau (embed t).
  Proof.
    induction t as [| t IH |]; intros sigma tau H; cbn; auto; f_equal; auto.
    apply IH. intros [| x]; [reflexivity |]. cbn. now rewrite embed_rename, H.
  Qed.

  Lemma embed_open t s : embed (S.subst (s .: S.Var) t) = open (embed t) (embed s).
  Proof. apply embed_subst. now intros [| x]. Qed.

  Lemma embed_plug E : forall t, embed (S.plug E t) = plug (map embed_frame E) (embed t).
  Proof. induction E as [| [] E IH]; intros t; cbn; now rewrite ?IH. Qed.

  Lemma embed_pure E : pure ByName (map embed_frame E).
  Proof. induction E as [| []]; now constructor. Qed.

  (** ** Weak head steps and neutral terms *)

  Lemma plug_outermost s E : forall t, S.plug (E ++ [S.AppliedTo s]) t = S.App (S.plug E t) s.
  Proof. induction E as [| [] E IH]; intros t; cbn; auto. Qed.

  Lemma embed_beta E t s :
    weak_step (embed (S.plug E (S.App (S.Lam t) s))) (embed (S.plug E (S.subst (s .: S.Var) t))).
  Proof. rewrite !embed_plug, embed_open. apply weak_step_plug, beta. apply embed_pure. Qed.

  Lemma weak_step_embedded t : forall u, weak_step (embed t) u ->
    exists E body s, t = S.plug E (S.App (S.Lam body) s) /\ u = embed (S.plug E (S.subst (s .: S.Var) body)).
  Proof.
    induction t as [| | t IH s _]; intros u H; inversion H as [b ? Hb | ? a ? Ha |]; try easy.
    - destruct t as [| body |]; try easy. injection Hb as ->. exists [], body, s. now rewrite <- embed_open.
    - destruct (IH _ Ha) as (E & body & argument & -> & ->).
      exists (E ++ [S.AppliedTo s]), body, argument. now rewrite !plug_outermost.
  Qed.

  Lemma embed_neutral x E : forall t, neutral x (embed t) -> neutral x (embed (S.plug E t)).
  Proof. induction E as [| [] E IH]; intros t H; [exact H |]. apply IH. now constructor. Qed.

  Lemma neutral_embedded x t : neutral x (embed t) -> exists E, t = S.plug E (S.Var x).
  Proof.
    induction t as [| | t IH s _]; inversion 1 as [| ? ? Ht]; [now exists [] |].
    destruct (IH Ht) as [E ->]. exists (E ++ [S.AppliedTo s]). now rewrite plug_outermost.
  Qed.

  (** ** Reading a law at given terms and contexts

      [read] builds what the notation of the statement builds, so Coq sees the two as the same. *)

  Section Read.
    Variables (ts : list S.term) (Es : list (list S.frame)).

    Fixpoint read (d : nat) (t : term) : S.term :=
      match t with
      | Var x => S.Var x
      | Lam t => S.Lam (read (S d) t)
      | App t s => S.App (read d t) (read d s)
      | Unknown u ss => S.subst (fold_right extend (fun x => S.Var (d + x)) (map (read d) ss)) (nth u ts (S.Var 0))
      | Plug e t => S.plug (map (S.rename_frame (Nat.add d)) (nth e Es [])) (read d t)
      | _ => S.Var 0
      end.

    Definition reading : valuation := {|
      terms u _ := embed (nth u ts (S.Var 0));
      contexts e := map embed_frame (nth e Es []);
      programs c := (Some c, []) |}.

    Lemma reading_admissible : admissible ByName reading.
    Proof. intros e. apply embed_pure. Qed.

    Lemma embed_read t : forall d, is_own t = true -> embed (read d t) = inst reading (renaming (Nat.add d)) Var t.
    Proof.
      induction t as [| t IH | t s IHt IHs | | | | | | ? ? ? _ _ _ | u ss IH | e t IH] using term_induction;
        intros d H; try easy; cbn in *.
      - rewrite IH by exact H. f_equal. apply inst_ext; now intros [| x].
      - apply andb_prop in H as []. f_equal; auto.
      - apply embed_subst. induction IH as [| s ss Hs _ IHss]; [reflexivity |].
        apply andb_prop in H as []. intros [| x]; [now apply Hs | now apply IHss].
      - rewrite embed_plug, IH by exact H. f_equal. unfold subst_context. rewrite !map_map. apply map_ext.
        intros []; cbn; now rewrite embed_rename, rename_subst.
    Qed.
  End Read.

  (** A term or a context with no unknown, as the statement has it. *)
  Definition term_of : term -> S.term := read [] [] 0.
  Definition context_of : context -> list S.frame :=
    flat_map (fun f => match f with AppliedTo s => [S.AppliedTo (term_of s)] | _ => [] end).

  (** A term of the statement is its own instance. *)
  Lemma inst_embed theta t : forall gamma sigma,
    (forall x, sigma x = Var x) -> inst theta gamma sigma (embed t) = embed t.
  Proof.
    induction t as [| t IH |]; intros gamma sigma H; cbn; auto; f_equal; auto.
    apply IH. intros [| x]; cbn; unfold lifted; now rewrite ?H.
  Qed.
End Embed.
