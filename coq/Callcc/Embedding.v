(** * The terms of the statement among the kernel's *)

From Diacritic.Kernel Require Export Embedding.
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

Definition embed_frame (f : S.frame) : frame :=
  match f with S.AppliedTo s => AppliedTo (embed s) | S.ArgumentOf v => ArgumentOf (embed v) end.

Definition term' := S.term.
Definition frame' := S.frame.
Definition Var' := S.Var.
Definition subst' := S.subst.
Definition plug' := S.plug.
Definition rename_frame' := S.rename_frame.
Definition AppliedTo' := S.AppliedTo.
Definition ArgumentOf' := S.ArgumentOf.
Definition pure' := S.pure.

Definition constructor' c : option (constructor_type S.term c) :=
  match c with
  | IsLam => Some S.Lam | IsApp => Some S.App | IsCallcc => Some S.Callcc | IsAbort => Some S.Abort
  | _ => None
  end.

Lemma embed_commutes : commutes embed embed_frame Var' constructor' subst' plug' rename_frame'.
Proof. by_structure S.rename S.term_ind. Qed.

Lemma embed_pure E : S.pure E <-> pure ByValue (map embed_frame E).
Proof. apply frames_agree. now intros [| []]. Qed.

Lemma embed_unwraps : unwraps embed embed_frame S.plug.
Proof. by_frame. Qed.

Include EmbeddedByValue.

Lemma embed_value t : is_value (embed t) = S.is_value t.
Proof. now destruct t. Qed.

(** ** Programs *)

(** [top[t]] *)
Definition bare (t : S.term) : term := Abort None (embed t).

Definition embed_context (E : list S.frame) : program_context := (None, map embed_frame E).

Lemma bare_plug E t : bare (S.plug E t) = within (embed_context E) (embed t).
Proof. unfold bare. now rewrite embed_plug. Qed.

Lemma inst_bare theta t : inst theta Var Var (bare t) = bare t.
Proof. now apply (inst_embed (S.Abort t)). Qed.

Lemma reading_sorted ts Es : Forall S.pure Es -> sorted (reading ts Es).
Proof. intros H%(reading_admissible ts). now split. Qed.

Lemma embed_continuation E : embed (S.continuation E) = Lam (filled (embed_context E)).
Proof. cbn. now rewrite embed_plug, embed_rename_context. Qed.

(** ** The two reductions agree *)

Lemma embed_step t u : S.step t u -> step (bare t) (bare u).
Proof.
  intros [E a v HE%embed_pure Hv | E v HE%embed_pure Hv | E p HE%embed_pure]; rewrite !bare_plug.
  - rewrite embed_open. rewrite <- embed_value in Hv. now apply beta.
  - cbn [embed]. rewrite embed_continuation. rewrite <- embed_value in Hv. now apply capture.
  - now apply escape.
Qed.

Lemma embedded_steps t q : step (bare t) q -> exists u, S.step t u.
Proof.
  intros ([c F] & r & [= <- (E & a & -> & -> & ->)%eq_sym%embed_split] & HE%embed_pure & Hr & Hq)%step_contracts.
  destruct a as [| | [] v | |]; try easy; cbn in Hr; rewrite ?embed_value in Hr; eexists.
  - now apply S.beta.
  - now apply S.capture.
  - now apply S.escape.
Qed.

Lemma embed_terminates t : S.terminates t <-> exists v, bare t -->* Abort None v /\ value v.
Proof.
  unfold value. split.
  - intros (v & Hrun%(run_forward embed_step) & Hv). exists (embed v). now rewrite embed_value.
  - intros (u & (v & Hrun & [= ->])%(run_backward embed_step embedded_steps step_deterministic) & Hv).
    exists v. now rewrite <- embed_value.
Qed.
