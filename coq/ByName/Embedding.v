(** * The terms of a statement by name among the kernel's

    Each statement stands alone, and so has its own copy of the syntax. A functor serves both. *)

From Diacritic.Kernel Require Export Embedding.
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

Module Embed (S : Syntax).
  Fixpoint embed (t : S.term) : term :=
    match t with S.Var x => Var x | S.Lam t => Lam (embed t) | S.App t s => App (embed t) (embed s) end.

  Definition embed_frame (f : S.frame) : frame := let (s) := f in AppliedTo (embed s).

  Definition term' := S.term.
  Definition frame' := S.frame.
  Definition Var' := S.Var.
  Definition subst' := S.subst.
  Definition plug' := S.plug.
  Definition rename_frame' := S.rename_frame.

  Definition constructor' c : option (constructor_type S.term c) :=
    match c with IsLam => Some S.Lam | IsApp => Some S.App | _ => None end.

  Lemma embed_commutes : commutes embed embed_frame Var' constructor' subst' plug' rename_frame'.
  Proof. by_structure S.rename S.term_ind. Qed.

  Include Embedded.

  Lemma embed_pure E : pure ByName (map embed_frame E).
  Proof. induction E as [| []]; now constructor. Qed.

  Lemma reading_admissible ts Es : admissible ByName (reading ts Es).
  Proof. intros e. apply embed_pure. Qed.

  (** A context with no unknown, as the statement has it. *)
  Definition context_of : context -> list S.frame :=
    flat_map (fun f => match f with AppliedTo s => [S.AppliedTo (term_of s)] | _ => [] end).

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
End Embed.
