(** * The checker for [handlers], and its soundness *)

From Diacritic.Handlers Require Export Passive.

(** ** The context test *)

Fixpoint insert (l : string) (sorted : list string) : list string :=
  match sorted with
  | [] => [l]
  | m :: rest => match String.compare l m with Eq => sorted | Lt => l :: sorted | Gt => m :: insert l rest end
  end.

Lemma insert_spec l m sorted : l = m \/ In m sorted -> In m (insert l sorted).
Proof.
  induction sorted as [| k rest IH]; cbn; [easy |].
  destruct (String.compare l k) eqn:E; cbn; [apply String.compare_eq_iff in E as -> | |]; tauto.
Qed.

(** The labels that either context handles, in alphabetical order. *)
Definition handled_labels (F F' : context) : list string := fold_right insert [] (flat_map labels (F ++ F')).

Lemma handled_labels_spec F F' l : handles F l \/ handles F' l -> In l (handled_labels F F').
Proof.
  rewrite <- handles_app. unfold handles, handled_labels.
  induction (flat_map labels (F ++ F')); [easy |]. intros H. apply insert_spec. destruct H; auto.
Qed.

Definition context_obligations (F F' : context) : list obligation :=
  (Context, (plugged F, plugged F')) :: map (fun l => (Raise l, (raised l F, raised l F'))) (handled_labels F F').

Lemma context_obligations_test (Q : label -> rel term) F F' theta gamma sigma :
  Forall (fun o => always (instances ByValue) (Q (fst o)) (snd o)) (context_obligations F F') ->
  evaluation F -> evaluation F' -> admissible ByValue theta -> renames gamma -> renames sigma ->
  context_test (Q Context) (fun l => Q (Raise l)) (inst_context theta gamma sigma F)
    (inst_context theta gamma sigma F').
Proof.
  intros [Hcontext Hlabels%Forall_map]%Forall_cons_iff HF HF' Htheta Hgamma Hsigma.
  repeat split; auto using evaluation_inst; [now apply (always_plugged ByValue) |].
  intros l. rewrite !handles_inst by exact Htheta. rewrite Forall_forall in Hlabels.
  intros H%handled_labels_spec%Hlabels.
  specialize (H (inst theta (lifted (lifted gamma)) (up (up sigma))) ltac:(auto 6)).
  unfold raised in *. cbn [fst snd] in H. now rewrite !inst_plug, !inst_lift_context in H.
Qed.

(** ** Rows and techniques *)

Definition row (t s : term) : option (list obligation) :=
  if is_value t && is_value s then Some [(Value, (applied t, applied s))] else
  match as_application t, as_application s with
  | Some (F, Var x, v), Some (F', Var y, w) =>
      if x =? y then Some ((Argument, (applied v, applied w)) :: context_obligations F F') else None
  | Some (F, Do l, v), Some (F', Do m, w) =>
      if String.eqb l m then Some [(Argument, (applied v, applied w)); (Context, (plugged F, plugged F'))] else None
  | _, _ => None
  end.

Definition ectx_rule (p q : position) : premises_of := fun goal =>
  match hole is_evaluated p (fst goal), hole is_evaluated q (snd goal) with
  | Some (F, t), Some (F', s) => Some ((t, s) :: map snd (context_obligations F F'))
  | _, _ => None
  end.

Definition handle_rule : premises_of := fun goal =>
  match goal with
  | (Handle t cs r, Handle s ds q) =>
      if all2 String.eqb (map fst cs) (map fst ds)
      then Some ((t, s) :: combine (map snd cs) (map snd ds) ++ [(r, q)]) else None
  | _ => None
  end.

Definition premises (f : technique) : premises_of :=
  match f with
  | ByRefl => refl_rule
  | ByDiverge c d => diverge_rule certifies c d
  | ByRed m n => red_rule next m n
  | ByLam => lam_rule
  | BySubst ps qs => subst_rule ByValue applied ps qs
  | ByEctx p q => ectx_rule p q
  | ByApp => app_rule
  | ByHandle => handle_rule
  | _ => fun _ => None
  end.

Definition calculus : calculus := Build_calculus ByValue next row premises (fun _ => None).

(** ** Soundness *)

Local Notation always := (always (instances ByValue)).

Lemma fits_symmetric R : symmetric R -> symmetric (fits R).
Proof.
  intros HR. pose proof (fun l => derived_symmetric l R HR) as Hmirror.
  assert (Hvalues : forall l v w, on_values (derived l R) v w -> on_values (derived l R) w v).
  { intros l v w (Hv & Hw & H%Hmirror). now repeat split. }
  intros t s [| ? ? ? ? ? ? (? & ? & ?%Hmirror & Hlabels) | ? ? ? ? ? ? ? ? ?%Hmirror];
    [apply values_fit | apply calls_fit | apply operations_fit]; auto.
  repeat split; auto. intros l Hl. apply Hmirror, Hlabels. tauto.
Qed.

Lemma row_fits R t s os :
  next t = Normal -> next s = Normal -> row t s = Some os ->
  Forall (fun o => always (derived (fst o) R) (snd o)) os -> always (fits R) (t, s).
Proof.
  intros Hnormal Hnormal'. unfold row. destruct (_ && _) eqn:Hvalues; [apply andb_prop in Hvalues as [Ht Hs] |].
  { intros [= <-] H%Forall_inv%always_applied f Hf. specialize (H f Hf). destruct Hf. constructor.
    repeat split; cbn; auto. }
  destruct (as_application t) as [[[F g] v] |] eqn:Ht; [| easy].
  destruct (as_application s) as [[[F' h] w] |] eqn:Hs; [| now destruct g].
  apply as_application_spec in Ht as (-> & HF & Hv & Hstuck), Hs as (-> & HF' & Hw & Hstuck').
  destruct g as [x | | | | | | | l | | |], h as [y | | | | | | | m | | |]; try easy;
    [destruct (Nat.eqb_spec x y) as [<- |] | destruct (String.eqb_spec l m) as [<- |]]; try easy;
    intros [= <-] [Hargument%always_applied Hcontext]%Forall_cons_iff f Hf; specialize (Hargument f Hf);
    destruct Hf as [theta gamma sigma Htheta Hgamma Hsigma]; cbn [fst snd]; rewrite !inst_plug; cbn [inst].
  - destruct (Hsigma x) as [z ->]. apply calls_fit; [repeat split; auto |].
    now apply (context_obligations_test (fun l => derived l R)).
  - apply Forall_inv in Hcontext. apply operations_fit; [apply passes_inst; unfold passes; auto ..
    | repeat split; auto |].
    now apply (always_plugged ByValue).
Qed.

(** An instance renames variables only, so it takes out no operation that the pattern does not. *)
Lemma instance_spares l f v ps qs goal w :
  permits l (BySubst ps qs) goal = true -> taken_out ps qs goal = Some (v, w) -> value v -> value w ->
  instances ByValue f -> spares (spared_by l) (f v .: Var) /\ spares (spared_by l) (f w .: Var).
Proof.
  intros Hpermits Htaken Hv Hw [theta gamma sigma _ _ Hsigma].
  assert (Hspares : forall m a, value a -> same a (Do m) = false -> spares (Some m) (inst theta gamma sigma a .: Var)).
  { intros m a Ha Hother ? [| x] [= <-]; [| easy]. destruct a as [y | | | | | | | k | | |]; try easy; cbn in *.
    - now destruct (Hsigma y) as [z ->].
    - intros [= ->]. now rewrite String.eqb_refl in Hother. }
  destruct l; try easy. cbn in Hpermits. rewrite Htaken in Hpermits.
  apply negb_true_iff, orb_false_iff in Hpermits as []. split; now apply Hspares.
Qed.

Lemma subst_derived R l ps qs goal premises :
  permits l (BySubst ps qs) goal = true -> subst_rule ByValue applied ps qs goal = Some premises ->
  Forall (always (derived l R)) premises -> always (derived l R) goal.
Proof.
  intros Hpermits (t & s & v & w & Htaken & Hv & Hw & -> & ->)%subst_rule_spec.
  intros [H Htest%Forall_inv%always_applied]%Forall_cons_iff f Hf. specialize (Htest f Hf).
  destruct (instance_spares _ _ _ _ _ _ _ Hpermits Htaken Hv Hw Hf). destruct Hf. cbn [fst snd] in *.
  rewrite !inst_open. apply (derived_by _ _ (Subst (spared_by l))); [reflexivity |]. constructor; auto.
  apply on_substitutions_open. repeat split; auto.
Qed.

Lemma ectx_justified (Q : rel term) p q :
  up_to Ectx Q ⊆ Q -> justified (instances ByValue) Q (ectx_rule p q).
Proof.
  intros HQ [a b] ps. unfold ectx_rule. cbn [fst snd].
  destruct (hole is_evaluated p a) as [[F t] |] eqn:Ha, (hole is_evaluated q b) as [[F' s] |] eqn:Hb; try easy.
  apply hole_spec in Ha as [-> HF], Hb as [-> HF']. intros Hps.
  replace ps with ((t, s) :: map snd (context_obligations F F')) by congruence.
  intros [H Htest]%Forall_cons_iff f Hf. rewrite Forall_map in Htest.
  specialize (H f Hf). destruct Hf. cbn [fst snd] in *.
  rewrite !inst_plug. apply HQ. constructor; [exact H |]. now apply (context_obligations_test (fun _ => Q)).
Qed.

Lemma handle_justified (Q : rel term) : up_to Handling Q ⊆ Q -> justified (instances ByValue) Q handle_rule.
Proof.
  intros HQ [a b] ps. destruct a as [| | | | | | | | t cs r | |]; try easy.
  destruct b as [| | | | | | | | s ds q | |]; try easy. cbn.
  destruct (all2 _ _ _) eqn:Hlabels; [| easy].
  intros [= <-] [H [Hclauses Hreturn%Forall_inv]%Forall_app]%Forall_cons_iff f Hf. specialize (H f Hf). destruct Hf.
  apply HQ. constructor; [exact H | | apply Hreturn; auto]. revert ds Hlabels Hclauses.
  induction cs as [| [l a] cs IH]; intros [| [m b] ds]; try easy; [constructor |].
  intros [Hl%String.eqb_eq Hlabels]%andb_prop [Hab Hclauses]%Forall_cons_iff. constructor; [| now apply IH].
  split; [exact Hl | apply Hab; auto 6].
Qed.

Lemma premises_justified R l f goal ps :
  permits l f goal = true -> premises f goal = Some ps -> Forall (always (derived l R)) ps -> always (derived l R) goal.
Proof.
  intros Hpermits. pose proof (derived_by l R) as Hby.
  assert (Hactive : is_strong f = false -> is_passive l = false).
  { intros Hf. destruct (is_passive l) eqn:Hl; [| easy]. now rewrite (permits_strong _ _ _ Hpermits Hl) in Hf. }
  destruct f; try easy; cbn [premises].
  - apply refl_justified. intros t. apply (Hby Refl); constructor.
  - apply (diverge_justified _ _ step); [exact certifies_sound |]. intros. apply (Hby Diverge); now constructor.
  - apply (red_justified _ _ step); [exact next_sound |]. intros. apply (Hby Red); econstructor; eassumption.
  - apply lam_justified. intros. apply (Hby Abstraction); now constructor.
  - now apply subst_derived.
  - apply ectx_justified. intros t s. now apply Hby, Hactive.
  - apply app_justified. intros. apply (Hby Application); [now apply Hactive | now constructor].
  - apply handle_justified. intros t s. now apply Hby, Hactive.
Qed.

Lemma alike_symmetric : symmetric alike.
Proof. now intros t s []. Qed.

Theorem calculus_sound : sound_calculus calculus (instances ByValue) step alike derived fits.
Proof.
  split.
  - apply renaming_always.
  - apply instance_always. intros sigma t s Hsigma []. split; now apply everywhere_subst.
  - exact next_sound.
  - intros R t s os HR Ht Hs Hrow Hpaid. pose proof (row_fits _ _ _ _ Ht Hs Hrow Hpaid) as H.
    split; [exact H | exact (always_mirror _ _ _ (fits_symmetric _ HR) H)].
  - exact premises_justified.
  - easy.
  - intros l. apply closure_base.
  - exact derived_symmetric.
  - exact alike_symmetric.
  - intros t u s [] []. split; now apply (approximates_trans _ u).
  - intros R Hsymmetric HR t s H. split; apply (derived_approximates R HR); [exact H |].
    apply derived_symmetric; [| exact H]. intros a b [Hab | Hab]; [left; auto | right; now apply alike_symmetric].
Qed.
