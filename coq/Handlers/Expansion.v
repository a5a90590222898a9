(** * A function can stand for a context: [E[do l v]] and [(\a. E[a]) (do l v)] behave alike

    This is why a variable [f] is enough in the test [F[f (do l x)]], where one might expect a context variable.
    The two terms perform the same operations, though not in the same number of steps. *)

From Diacritic.Handlers Require Export Approximation.

Section UnderLam.
  Variables t u : term.
  Hypothesis improved : t ≼ u.

  Lemma lam_is_no_operation l x : (Lam t .: Var) x <> Do l.
  Proof. now destruct x. Qed.

  (** The body [t], called from a term in which the variable 0 stands for [k]. *)
  Lemma called_body k F v :
    open (plug F (open (rename (under S) t) v)) k = plug (subst_context (k .: Var) F) (open t (open v k)).
  Proof. unfold open. rewrite subst_plug, subst_subst. f_equal. apply subst_of_rename. now intros [| x]. Qed.

  Lemma quiet_followed a q :
    quiet (open a (Lam t)) q -> exists a', q = open a' (Lam t) /\ open a' (Lam u) ≼ open a (Lam u).
  Proof.
    intros Hq. assert (Hstep : step (open a (Lam t)) q) by now left. unfold open at 1 in Hq. unfold open at 1 in Hstep.
    destruct (forms a) as [H | [(a' & H) | [(F & [| x] & v & -> & HF & Hv) | (F & l & v & -> & HF & Hv)]]].
    - apply value_normal in Hstep; [easy | auto].
    - exists a'. split; [| apply quiet_improves, quiet_subst; auto].
      apply (step_deterministic _ _ _ Hstep). left. apply quiet_subst; auto.
    - assert (Hcall : forall b, quiet (open (call F 0 v) (Lam b))
                                      (plug (subst_context (Lam b .: Var) F) (open b (open v (Lam b))))).
      { intros b. unfold open at 1. rewrite subst_call. repeat constructor; unfold open; auto using evaluation_subst. }
      exists (plug F (open (rename (under S) t) v)). rewrite !called_body.
      split; [apply (step_deterministic _ _ _ Hstep); left; apply Hcall |].
      eapply improves_trans; [| apply (quiet_improves _ _ (Hcall u))].
      apply everywhere_plug; [auto using evaluation_subst |].
      apply everywhere_subst; [unfold open; auto | exact improved].
    - rewrite subst_call in Hstep. apply call_normal in Hstep; now auto using evaluation_subst.
    - rewrite subst_raise in Hq. apply raise_not_quiet in Hq; now auto using evaluation_subst.
  Qed.

  Lemma performs_followed a q : performs (open a (Lam t)) q -> exists a', q = open a' (Lam t) /\ performs a a'.
  Proof.
    intros Hq. inversion Hq as [F l v c HF Hv Hc%catches_handles Heq Hresumed]. rewrite Hresumed. symmetry in Heq.
    apply subst_raises in Heq as (G & w & -> & HG & Hw & ->); auto using lam_is_no_operation.
    apply handles_subst, handles_catches in Hc as (d & Hd). exists (resumed d w). split; [| now constructor].
    apply (step_deterministic _ _ _ (or_intror Hq)). right. apply performs_subst; [auto | now constructor].
  Qed.

  Lemma ends_under_lam n a o : ends n (open a (Lam t)) o -> ends n (open a (Lam u)) o.
  Proof.
    intros H. remember (open a (Lam t)) as p eqn:Hp. revert a Hp.
    induction H as [n v Hv | n F l v [HF Hl] Hv | n p q o Hq _ IH | n p q o Hq _ IH]; intros a Hp.
    - constructor. subst. unfold value, open in *. rewrite is_value_subst in * by auto. exact Hv.
    - symmetry in Hp. apply subst_raises in Hp as (G & w & -> & HG & Hw & ->); auto using lam_is_no_operation.
      rewrite handles_subst in Hl. unfold open. rewrite subst_raise.
      constructor; [apply passes_subst; [| split] |]; auto.
    - subst. apply quiet_followed in Hq as (a' & Hq & Ha). now apply (everywhere_here _ _ _ Ha), IH.
    - subst. apply performs_followed in Hq as (a' & Hq & Ha).
      apply (ends_performs _ _ (open a' (Lam u))); [apply performs_subst |]; auto.
  Qed.
End UnderLam.

(** The clause of [c] with its argument, as a term in the continuation. *)
Lemma resumed_open c v :
  resumed c v = open (plug (lift_context (outer c)) (subst (up (v .: Var)) (taken c))) (Lam (plugged (captured c))).
Proof.
  unfold resumed. rewrite <- open_up. unfold open, lift_context.
  now rewrite subst_plug, (subst_context_of_subst _ _ _ Var), subst_context_identity.
Qed.

(** An operation cannot tell two contexts apart that do the same with a value. *)
Lemma ends_resuming E E' F l v n o :
  passes E l -> passes E' l -> plugged E ≼ plugged E' -> evaluation F -> value v ->
  ends n (raise (E ++ F) l v) o -> ends n (raise (E' ++ F) l v) o.
Proof.
  intros HE HE' Himproved HF Hv H. destruct (handles_decidable F l) as [(c & Hc)%handles_catches | Hl].
  - set (behind G := Caught (G ++ inner c) (with_clauses c) (on_return c) (outer c) (taken c)).
    assert (Hperforms : forall G, passes G l -> performs (raise (G ++ F) l v) (resumed (behind G) v)).
    { intros G [HG Hl]. constructor; [now apply all_frames_app | exact Hv |]. destruct Hc as (-> & Hinner & Hclause).
      split; [apply app_assoc |]. cbn [behind inner with_clauses taken]. rewrite handles_app. tauto. }
    destruct (ends_after_performs _ _ _ _ (Hperforms _ HE) H) as (m & -> & Hends).
    apply (ends_performs _ _ _ _ (Hperforms _ HE')). rewrite resumed_open in *. revert Hends. apply ends_under_lam.
    unfold captured. cbn [behind inner with_clauses on_return].
    rewrite <- !app_assoc, !(plugged_app _ (_ ++ _)). apply everywhere_plug; [| exact Himproved].
    apply evaluation_subst; [auto | apply (catches_evaluation _ _ _ Hc HF)].
  - apply stuck_ends in H as ->; [constructor | |]; auto; now apply passes_app.
Qed.

Lemma improves_resuming E E' l v :
  passes E l -> passes E' l -> plugged E ≼ plugged E' -> value v -> raise E l v ≼ raise E' l v.
Proof.
  intros HE HE' H Hv F sigma HF Hsigma n o. rewrite !subst_raise, !plug_raise.
  apply ends_resuming; auto using passes_subst. rewrite <- !subst_plugged. apply everywhere_subst; auto.
Qed.

(** [\a. E[a]] *)
Definition reified (E : context) : term := Lam (plugged E).

Theorem expansion E l v : passes E l -> value v ->
  raise E l v ≼ App (reified E) (App (Do l) v) /\ App (reified E) (App (Do l) v) ≼ raise E l v.
Proof.
  intros HE Hv. assert (Hframe : passes [ArgumentOf (reified E)] l) by (split; [repeat constructor | easy]).
  assert (H : quiet (plugged [ArgumentOf (reified E)]) (plugged E)).
  { unfold plugged at 1. cbn [lift_context subst_context map subst_frame plug wrap].
    rewrite <- lift_subst. apply quiet_applied. }
  apply quiet_improves in H as [].
  split; [apply (improves_resuming E [ArgumentOf _]) | apply (improves_resuming [ArgumentOf _] E)]; assumption.
Qed.
