(** * The terms of the statement among the kernel's, with the same reduction *)

From Diacritic.Kernel Require Export Embedding.
From Diacritic.Handlers Require Statement.
From Diacritic.Handlers Require Export Approximation.

Module S := Statement.

Lemma statement_induction (P : S.term -> Prop) :
  (forall x, P (S.Var x)) -> (forall t, P t -> P (S.Lam t)) -> (forall t s, P t -> P s -> P (S.App t s)) ->
  (forall l, P (S.Do l)) -> (forall t cs r, P t -> Forall (fun c => P (snd c)) cs -> P r -> P (S.Handle t cs r)) ->
  forall t, P t.
Proof.
  intros Hvar Hlam Happ Hdo Hhandle. fix IH 1. intros [x | t | t s | l | t cs r];
    [apply Hvar | apply Hlam, IH | apply Happ; apply IH | apply Hdo | apply Hhandle; try apply IH].
  induction cs as [| [l s] cs IHcs]; constructor; [apply IH | exact IHcs].
Qed.

Fixpoint embed (t : S.term) : term :=
  match t with
  | S.Var x => Var x
  | S.Lam t => Lam (embed t)
  | S.App t s => App (embed t) (embed s)
  | S.Do l => Do l
  | S.Handle t cs r => Handle (embed t) (on_clauses embed cs) (embed r)
  end.

Definition embed_frame (f : S.frame) : frame :=
  match f with
  | S.AppliedTo s => AppliedTo (embed s)
  | S.ArgumentOf v => ArgumentOf (embed v)
  | S.Handler cs r => Handler (on_clauses embed cs) (embed r)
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
  | IsLam => Some S.Lam | IsApp => Some S.App | IsDo => Some S.Do | IsHandle => Some S.Handle
  | _ => None
  end.

Lemma embed_commutes : commutes embed embed_frame Var' constructor' subst' plug' rename_frame'.
Proof. by_structure S.rename statement_induction. Qed.

Lemma embed_pure E : S.pure E <-> pure ByValue (map embed_frame E).
Proof. apply frames_agree. now intros [| [] |]. Qed.

Lemma embed_unwraps : unwraps embed embed_frame S.plug.
Proof. by_frame. Qed.

Include EmbeddedByValue.

Lemma embed_value t : value (embed t) <-> S.is_value t = true.
Proof. now destruct t. Qed.

Lemma embed_evaluation F : S.evaluation F <-> evaluation (map embed_frame F).
Proof. apply frames_agree. now intros [| [] |]. Qed.

Lemma embed_handles F l : handles (map embed_frame F) l <-> S.handles F l.
Proof.
  unfold handles, S.handles.
  induction F as [| [] F IH]; cbn [map flat_map embed_frame labels]; now rewrite ?in_app_iff, ?labels_on_clauses, ?IH.
Qed.

Lemma embed_clause l cs : clause_for l (on_clauses embed cs) = option_map embed (S.clause_for l cs).
Proof. induction cs as [| [m s] cs IH]; cbn; [| destruct (String.eqb l m)]; auto. Qed.

Lemma embedded_raise t F l v :
  raise F l v = embed t -> exists G w, t = S.plug G (S.App (S.Do l) w) /\ F = map embed_frame G /\ v = embed w.
Proof. intros (G & [| | [] w | |] & -> & -> & [= -> ->])%embed_split. eauto. Qed.

(** ** Steps *)

Lemma embed_resumed F G cs r s v :
  embed (S.plug F (S.subst (S.extend (S.continuation (G ++ [S.Handler cs r])) (S.extend v S.Var)) s))
  = resumed (Caught (map embed_frame G) (on_clauses embed cs) (embed r) (map embed_frame F) (embed s)) (embed v).
Proof.
  rewrite embed_plug. unfold resumed. f_equal. apply embed_subst. intros [| [| x]]; try reflexivity.
  cbn [S.extend S.continuation embed]. now rewrite embed_plug, embed_rename_context, map_app.
Qed.

Lemma plug_handler F G cs r t : S.plug (G ++ S.Handler cs r :: F) t = S.plug F (S.Handle (S.plug G t) cs r).
Proof. revert t. induction G as [| [] G IH]; cbn; auto. Qed.

Lemma embed_step t u : S.step t u -> step (embed t) (embed u).
Proof.
  intros [F a v HF%embed_evaluation Hv%embed_value | F v cs r HF%embed_evaluation Hv%embed_value
         | F G l v cs r s HF%embed_evaluation HG%embed_evaluation Hv%embed_value Hl Hclause].
  - left. rewrite !embed_plug, embed_open. now repeat constructor.
  - left. rewrite !embed_plug, embed_open. now repeat constructor.
  - right. rewrite embed_resumed, <- plug_handler, embed_plug, map_app.
    apply performs_in; [apply all_frames_app; [| constructor]; easy | exact Hv |].
    repeat split; cbn [inner with_clauses taken]; [now rewrite embed_handles | now rewrite embed_clause, Hclause].
Qed.

Lemma embedded_steps t u : step (embed t) u -> exists t', S.step t t'.
Proof.
  intros [H | H]; [inversion H as [F r q HF Hr Heq] | inversion H as [F l v c HF Hv Hc Heq]].
  - apply embed_split in Heq as (G & a & -> & -> & ->). apply embed_evaluation in HF.
    destruct a as [| | [] w | | w cs r]; inversion Hr; try easy; eexists; [apply S.beta | apply S.returned];
      now try apply embed_value.
  - apply embedded_raise in Heq as (G & w & -> & -> & ->).
    destruct c as [F1 ds q F2 b], Hc as (Hsplit & Hinner & Hclause). cbn in Hsplit.
    apply map_eq_app in Hsplit as (G1 & [| [| | cs r] G2] & -> & <- & [= <- <- <-]).
    cbn [inner with_clauses taken] in *. rewrite embed_handles in Hinner. rewrite embed_clause in Hclause.
    rewrite map_app in HF. apply Forall_app in HF as [HG1%embed_evaluation HG2%Forall_inv_tail%embed_evaluation].
    destruct (S.clause_for l cs) eqn:Hfound; [| easy]. apply embed_value in Hv.
    rewrite plug_handler. eexists. eapply S.performed; eassumption.
Qed.

Definition embed_run := run_forward embed_step.
Definition run_embedded := run_backward embed_step embedded_steps step_deterministic.

(** ** Outcomes *)

Lemma halts_run t o : halts t o -> exists u, t -->* u /\
  ((value u /\ o = Returns) \/ (exists F l v, u = raise F l v /\ passes F l /\ value v /\ o = ControlStuck)).
Proof.
  intros [n H]. induction H as [| | n t u o H _ (w & Hrun & Hw) | n t u o H _ (w & Hrun & Hw)]; [eauto | eauto 11 | |];
    exists w; (split; [apply (star_step _ _ u); [now constructor |] |]); assumption.
Qed.

Lemma embed_returns t : S.returns t <-> halts (embed t) Returns.
Proof.
  split.
  - intros (v & Hrun%embed_run & Hv%embed_value). apply (halts_before _ _ _ Hrun). exists 0. now constructor.
  - intros (u & (v & Hrun & ->)%run_embedded & [[Hv%embed_value _] | (? & ? & ? & ?)])%halts_run; [now exists v | easy].
Qed.

Lemma embed_raises t : S.raises t <-> halts (embed t) ControlStuck.
Proof.
  split.
  - intros (F & l & v & Hrun%embed_run & HF%embed_evaluation & Hv%embed_value & Hl).
    apply (halts_before _ _ _ Hrun). exists 0. rewrite embed_plug. rewrite <- embed_handles in Hl. now apply ends_stuck.
  - intros (u & (a & Hrun & ->)%run_embedded & [[_ [=]] | (F & l & v & Ha & [HF Hl] & Hv & _)])%halts_run.
    apply eq_sym, embedded_raise in Ha as (G & w & -> & -> & ->). exists G, l, w.
    now rewrite embed_evaluation, <- embed_value, <- embed_handles.
Qed.
