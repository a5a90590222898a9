(** * The terms of a statement among the kernel's

    Each statement stands alone, and so has its own syntax. A calculus defines the names that [Embedding] lists,
    and then [Include Embedded] gives it the rest. A name with a prime is the statement's. *)

From Coq Require Import Relations.
From Diacritic.Kernel Require Export Laws.

(** ** The constructs that a statement may have *)

Inductive construct := IsLam | IsApp | IsShift | IsReset | IsCallcc | IsAbort | IsDo | IsHandle.

Definition constructor_type (A : Type) (c : construct) : Type :=
  match c with
  | IsShift | IsCallcc => A
  | IsLam | IsReset | IsAbort => A -> A
  | IsApp => A -> A -> A
  | IsDo => string -> A
  | IsHandle => A -> list (string * A) -> A -> A
  end.

(** [embed] takes what [f] builds to the kernel's construct [c]. *)
Definition builds {A} (embed : A -> term) (c : construct) : constructor_type A c -> Prop :=
  match c with
  | IsLam => fun f => forall t, embed (f t) = Lam (embed t)
  | IsApp => fun f => forall t s, embed (f t s) = App (embed t) (embed s)
  | IsShift => fun f => embed f = Shift
  | IsReset => fun f => forall t, embed (f t) = Reset (embed t)
  | IsCallcc => fun f => embed f = Callcc
  | IsAbort => fun f => forall t, embed (f t) = Abort None (embed t)
  | IsDo => fun f => forall l, embed (f l) = Do l
  | IsHandle => fun f => forall t cs r, embed (f t cs r) = Handle (embed t) (on_clauses embed cs) (embed r)
  end.

(** ** What a calculus supplies *)

Section Laws.
  Context {term' frame' : Type} (embed : term' -> term) (embed_frame : frame' -> frame).
  Variables (Var' : nat -> term') (constructor' : forall c, option (constructor_type term' c)).
  Variables (subst' : (nat -> term') -> term' -> term') (plug' : list frame' -> term' -> term').
  Variable rename_frame' : (nat -> nat) -> frame' -> frame'.

  (** The statement's operations are the kernel's. *)
  Record commutes : Prop := {
    on_var : forall x, embed (Var' x) = Var x;
    on_construct : forall c, match constructor' c with Some f => builds embed c f | None => True end;
    on_subst : forall t sigma tau,
      (forall x, embed (sigma x) = tau x) -> embed (subst' sigma t) = subst tau (embed t);
    on_inst : forall t theta gamma sigma,
      (forall x, sigma x = Var x) -> inst theta gamma sigma (embed t) = embed t;
    on_plug : forall E t, embed (plug' E t) = plug (map embed_frame E) (embed t);
    on_rename_frame : forall xi f, embed_frame (rename_frame' xi f) = subst_frame (renaming xi) (embed_frame f) }.

  (** Where the kernel sees a frame around a term, the statement has that frame too. *)
  Definition unwraps := (forall t, t = plug' [] t) /\ forall f r t, wrap f r = embed t ->
    exists g a, (forall E, plug' E t = plug' (g :: E) a) /\ f = embed_frame g /\ r = embed a.
End Laws.

Arguments on_construct {_ _ _ _ _ _ _ _ _}.
Arguments on_subst {_ _ _ _ _ _ _ _ _}.
Arguments on_inst {_ _ _ _ _ _ _ _ _}.
Arguments on_plug {_ _ _ _ _ _ _ _ _}.

Module Type Embedding.
  Parameter Inline term' frame' : Type.
  Parameter Inline Var' : nat -> term'.
  Parameter Inline subst' : (nat -> term') -> term' -> term'.
  Parameter Inline plug' : list frame' -> term' -> term'.
  Parameter Inline rename_frame' : (nat -> nat) -> frame' -> frame'.
  Parameter constructor' : forall c, option (constructor_type term' c).

  Parameter embed : term' -> term.
  Parameter embed_frame : frame' -> frame.
  Parameter embed_commutes : commutes embed embed_frame Var' constructor' subst' plug' rename_frame'.
End Embedding.

Module Type EmbeddingByValue.
  Include Embedding.
  Parameter Inline AppliedTo' ArgumentOf' : term' -> frame'.
  Parameter Inline pure' : list frame' -> Prop.

  Parameter embed_pure : forall E, pure' E <-> pure ByValue (map embed_frame E).
  Parameter embed_unwraps : unwraps embed embed_frame plug'.
End EmbeddingByValue.

(** ** How it proves them

    An induction over a statement's terms cannot be stated for all statements, so it is shared as a tactic. *)

Lemma embed_up {A} {embed : A -> term} {rename'} :
  (forall t xi, embed (rename' xi t) = rename xi (embed t)) ->
  forall first sigma tau, embed first = Var 0 -> (forall x, embed (sigma x) = tau x) ->
  forall x, embed ((first .: fun y => rename' S (sigma y)) x) = up tau x.
Proof. intros Hrename first sigma tau Hfirst H [| x]; [exact Hfirst |]. cbn. now rewrite Hrename, H. Qed.

Lemma up_identity sigma : (forall x, sigma x = Var x) -> forall x, up sigma x = Var x.
Proof. intros H [| x]; cbn; unfold lifted; now rewrite ?H. Qed.

(** Takes an equation about a statement's term to those about its subterms. [g] is its copy of [on_clauses]. *)
Ltac subtermwise principle :=
  intros t; induction t using principle; intros; cbn; auto; f_equal;
  try match goal with |- on_clauses _ (?g ?f ?cs) = _ => change (g f cs) with (on_clauses f cs) end;
  try memberwise.

(** Proves [commutes], given the statement's renaming and the induction principle of its terms. *)
Ltac by_structure rename' principle :=
  lazymatch goal with |- commutes ?embed _ ?Var' _ _ ?plug' _ =>
    assert (Hrename : forall t xi, embed (rename' xi t) = rename xi (embed t)) by (subtermwise principle; auto);
    split;
    [ reflexivity
    | now intros []
    | subtermwise principle; match goal with IH : _ |- _ => now apply IH; repeat apply (embed_up Hrename) end
    | subtermwise principle; auto using up_identity
    | intros E; induction E as [| [] E IH]; intros t; cbn; now rewrite ?IH
    | intros xi f; specialize (Hrename (plug' [f] (Var' 0)) xi); rewrite rename_subst in Hrename;
      destruct f; cbn in *; congruence ]
  end.

(** Proves [unwraps], by trying each of the statement's frames. *)
Ltac by_frame :=
  split; [reflexivity |]; intros [] r []; inversion 1; (unshelve eexists; [constructor; shelve | now eexists]).

(** For [embed_pure], and for any other test of each frame. *)
Lemma frames_agree {F} (embed_frame : F -> frame) test' test E :
  (forall f, test' f = test (embed_frame f)) -> forallb test' E = true <-> all_frames test (map embed_frame E).
Proof. intros H. rewrite <- all_frames_check. apply eq_iff_eq_true. induction E; cbn; congruence. Qed.

(** ** What it gets *)

Module Embedded (Import E : Embedding).
  Definition embed_subst := on_subst embed_commutes.
  Definition inst_embed := on_inst embed_commutes.
  Definition embed_plug := on_plug embed_commutes.

  Lemma embed_open t v : embed (subst' (v .: Var') t) = open (embed t) (embed v).
  Proof. apply embed_subst. intros [| x]; [reflexivity | apply embed_commutes]. Qed.

  Lemma embed_rename_context xi E :
    map embed_frame (map (rename_frame' xi) E) = subst_context (renaming xi) (map embed_frame E).
  Proof. unfold subst_context. rewrite !map_map. apply map_ext, embed_commutes. Qed.

  Definition has (c : construct) : bool := if constructor' c then true else false.

  (** [t] is made of unknowns and of the statement's constructs. *)
  Fixpoint is_own (t : term) : bool :=
    match t with
    | Var _ => true
    | Lam t => has IsLam && is_own t
    | App t s => has IsApp && (is_own t && is_own s)
    | Shift => has IsShift
    | Reset t => has IsReset && is_own t
    | Callcc => has IsCallcc
    | Abort _ t => has IsAbort && is_own t
    | Do _ => has IsDo
    | Handle t cs r => has IsHandle && (is_own t && forallb snd (on_clauses is_own cs) && is_own r)
    | Unknown _ ts => forallb is_own ts
    | Plug _ t => is_own t
    end.

  (** Applies the statement's constructor. What comes of one that it lacks does not matter. *)
  Definition build (c : construct) (arguments : constructor_type term' c -> term') : term' :=
    match constructor' c with Some f => arguments f | None => Var' 0 end.

  Lemma embed_build c arguments t :
    has c = true -> (forall f, builds embed c f -> embed (arguments f) = t) -> embed (build c arguments) = t.
  Proof. unfold has, build. pose proof (on_construct embed_commutes c). destruct (constructor' c); [auto | easy]. Qed.

  (** Reading a law at given terms and contexts. Unknown contexts and context variables are numbered in one list.
      [read] builds what the notation of the statement builds, so Coq sees the two as the same. *)
  Section Read.
    Variables (ts : list term') (Es : list (list frame')).

    Let around (d e : nat) : term' -> term' := plug' (map (rename_frame' (Nat.add d)) (nth e Es [])).

    Fixpoint read (d : nat) (t : term) : term' :=
      match t with
      | Var x => Var' x
      | Lam t => build IsLam (fun f => f (read (S d) t))
      | App t s => build IsApp (fun f => f (read d t) (read d s))
      | Shift => build IsShift (fun f => f)
      | Reset t => build IsReset (fun f => f (read d t))
      | Callcc => build IsCallcc (fun f => f)
      | Abort None t => build IsAbort (fun f => f (read d t))
      | Abort (Some c) t => build IsAbort (fun f => f (around d c (read d t)))
      | Do l => build IsDo (fun f => f l)
      | Handle t cs r => build IsHandle (fun f => f (read d t) (on_clauses (read (S (S d))) cs) (read (S d) r))
      | Unknown u ss => subst' (fold_right extend (fun x => Var' (d + x)) (map (read d) ss)) (nth u ts (Var' 0))
      | Plug e t => around d e (read d t)
      end.

    Definition reading : valuation := {|
      terms u _ := embed (nth u ts (Var' 0));
      contexts e := map embed_frame (nth e Es []);
      programs c := (None, map embed_frame (nth c Es [])) |}.

    Lemma embed_read t : forall d, is_own t = true -> embed (read d t) = inst reading (renaming (Nat.add d)) Var t.
    Proof.
      induction t as [| t IH | t s IHt IHs | | t IH | | [c |] t IH | | t cs r IHt IHcs IHr | u ss IH | e t IH]
        using term_induction; intros d H; cbn [is_own read inst] in *; unfold around;
        repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H as [] end;
        try (apply embed_build; [assumption | cbn [builds]; intros f ->]);
        rewrite ?embed_plug, ?embed_rename_context, ?IH, ?IHt, ?IHs, ?IHr by assumption; try reflexivity.
      - apply embed_commutes.
      - f_equal. apply inst_ext; now intros [| x].
      - f_equal; [| apply inst_ext; now intros [| x]].
        assert (Hcs : forallb snd (on_clauses is_own cs) = true) by assumption. clear - IHcs Hcs.
        induction IHcs as [| [l s] cs Hs _ IH]; [reflexivity |]. apply andb_prop in Hcs as []. cbn in *.
        f_equal; [| now apply IH]. rewrite Hs by assumption. f_equal. apply inst_ext; now intros [| [| x]].
      - apply embed_subst. induction IH as [| s ss Hs _ IHss]; [intros x; apply embed_commutes |].
        apply andb_prop in H as []. intros [| x]; [now apply Hs | now apply IHss].
    Qed.
  End Read.

  (** A term with no unknown and no context variable, as the statement has it. *)
  Definition term_of : term -> term' := read [] [] 0.
End Embedded.

Module EmbeddedByValue (Import E : EmbeddingByValue).
  Include Embedded E.

  Lemma embed_split F : forall r t,
    plug F r = embed t -> exists E a, t = plug' E a /\ F = map embed_frame E /\ r = embed a.
  Proof.
    destruct embed_unwraps as [Hempty Hframe]. induction F as [| f F IH]; intros r t H; [now exists [], t |].
    destruct (IH _ _ H) as (E & a & -> & -> & (g & b & Hplug & -> & ->)%Hframe). now exists (g :: E), b.
  Qed.

  Lemma reading_admissible ts Es : Forall pure' Es -> admissible ByValue (reading ts Es).
  Proof. intros H e. cbn. revert e. induction H; intros [| e]; cbn; auto; now (constructor + apply embed_pure). Qed.

  (** A pure context with no unknown, as the statement has it. *)
  Definition context_of : context -> list frame' :=
    flat_map (fun f =>
      match f with AppliedTo s => [AppliedTo' (term_of s)] | ArgumentOf v => [ArgumentOf' (term_of v)] | _ => [] end).
End EmbeddedByValue.

(** ** If the two reductions take the same steps, they have the same runs *)

Section SameRuns.
  Context {A : Type} {program : A -> term} {step' : rel A} {step : rel term}.
  Hypothesis forward : forall t u, step' t u -> step (program t) (program u).

  Lemma run_forward t u : clos_refl_trans_1n _ step' t u -> star step (program t) (program u).
  Proof. induction 1; eauto. Qed.

  Hypothesis backward : forall t u, step (program t) u -> exists t', step' t t'.
  Hypothesis is_deterministic : deterministic step.

  Lemma run_backward t u : star step (program t) u -> exists t', clos_refl_trans_1n _ step' t t' /\ u = program t'.
  Proof.
    intros H. remember (program t) as a eqn:Ha. revert t Ha. induction H as [| a b u Hstep _ IH]; intros s ->.
    - exists s. split; constructor.
    - destruct (backward _ _ Hstep) as [s' Hs].
      destruct (IH s' (is_deterministic _ _ _ Hstep (forward _ _ Hs))) as (t' & Hrun & Hu).
      exists t'. split; [econstructor; eassumption | exact Hu].
  Qed.
End SameRuns.
