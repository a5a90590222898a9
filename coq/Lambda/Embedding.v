(** * The terms of the statement among the kernel's *)

From Diacritic.Kernel Require Export Embedding.
From Diacritic.Lambda Require Statement.
From Diacritic.Lambda Require Export Reduction.

Module S := Statement.

Fixpoint embed (t : S.term) : term :=
  match t with S.Var x => Var x | S.Lam t => Lam (embed t) | S.App t s => App (embed t) (embed s) end.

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
  match c with IsLam => Some S.Lam | IsApp => Some S.App | _ => None end.

Lemma embed_commutes : commutes embed embed_frame Var' constructor' subst' plug' rename_frame'.
Proof. by_structure S.rename S.term_ind. Qed.

Lemma embed_pure E : S.pure E <-> pure ByValue (map embed_frame E).
Proof. apply frames_agree. now intros [| []]. Qed.

Lemma embed_unwraps : unwraps embed embed_frame S.plug.
Proof. by_frame. Qed.

Include EmbeddedByValue.

Lemma embed_value t : value (embed t) <-> S.is_value t = true.
Proof. now destruct t. Qed.

(** ** The two reductions agree *)

Lemma embed_step t u : S.step t u -> step (embed t) (embed u).
Proof. intros [E a v HE%embed_pure Hv%embed_value]. rewrite !embed_plug, embed_open. now constructor. Qed.

Lemma embedded_steps t u : step (embed t) u -> exists t', S.step t t'.
Proof.
  intros H. inversion H as [F body v HF Hv Heq]. apply embed_split in Heq as (E & [| | [] w] & -> & -> & [= -> ->]).
  eexists. constructor; [now apply embed_pure | now apply embed_value].
Qed.

Lemma embed_terminates t : S.terminates t <-> exists v, embed t -->* v /\ value v.
Proof.
  split.
  - intros (v & Hrun%(run_forward embed_step) & Hv%embed_value). now exists (embed v).
  - intros (u & (v & Hrun & ->)%(run_backward embed_step embedded_steps step_deterministic) & Hv%embed_value).
    now exists v.
Qed.
