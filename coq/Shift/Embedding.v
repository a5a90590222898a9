(** * The terms of the statement among the kernel's *)

From Diacritic.Kernel Require Export Embedding.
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
  | IsLam => Some S.Lam | IsApp => Some S.App | IsShift => Some S.Shift | IsReset => Some S.Reset
  | _ => None
  end.

Lemma embed_commutes : commutes embed embed_frame Var' constructor' subst' plug' rename_frame'.
Proof. by_structure S.rename S.term_ind. Qed.

Lemma embed_pure E : S.pure E <-> pure ByValue (map embed_frame E).
Proof. apply frames_agree. now intros [| [] |]. Qed.

Lemma embed_unwraps : unwraps embed embed_frame S.plug.
Proof. by_frame. Qed.

Include EmbeddedByValue.

Lemma embed_value t : value (embed t) <-> S.is_value t = true.
Proof. now destruct t. Qed.

Lemma embed_continuation E : embed (S.continuation E) = continuation (map embed_frame E).
Proof. cbn. now rewrite embed_plug, embed_rename_context. Qed.

Lemma embed_evaluation F : S.evaluation F <-> own (map embed_frame F).
Proof. apply frames_agree. now intros [| [] |]. Qed.

(** ** The two reductions agree *)

Lemma embed_step t u : S.step t u -> step (embed t) (embed u).
Proof.
  intros [F a v HF Hv | F E v HF HE Hv | F v HF Hv];
    apply embed_evaluation in HF; apply embed_value in Hv; rewrite !embed_plug.
  - rewrite embed_open. now apply beta.
  - cbn [embed]. rewrite embed_plug, embed_continuation. apply embed_pure in HE. now apply capture.
  - now apply unwrap.
Qed.

Lemma shifting_embedded E v t : shifting E v = embed t -> pure ByValue E -> value v ->
  exists E' w, t = S.plug E' (S.App S.Shift w) /\ S.pure E' /\ S.is_value w = true.
Proof.
  intros (E' & [| | [] w | |] & -> & -> & [= ->])%embed_split HE%embed_pure Hv%embed_value. eauto.
Qed.

Lemma embedded_steps t u : step (embed t) u -> exists t', S.step t t'.
Proof.
  intros H. inversion H as [F body v HF Hv Ht | F E v HF HE Hv Ht | F v HF Hv Ht];
    apply embed_split in Ht as (G & a & -> & -> & Ha); apply embed_evaluation in HF.
  - destruct a as [| | [] w | |]; try easy. injection Ha as _ ->. eexists. now apply S.beta, embed_value.
  - destruct a as [| | | | b]; try easy. injection Ha as Hb.
    destruct (shifting_embedded _ _ _ Hb HE Hv) as (E' & w & -> & HE' & Hw). eexists. now apply S.capture.
  - destruct a as [| | | | w]; try easy. injection Ha as ->. eexists. now apply S.unwrap, embed_value.
Qed.

Definition embed_run := run_forward embed_step.
Definition run_embedded := run_backward embed_step embedded_steps step_deterministic.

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
