(** * The checker for [shift], and its soundness *)

From Diacritic.Shift Require Export Similarity.

(** ** What two normal forms owe *)

Definition context_test (F F' : context) : option (list obligation) :=
  match at_reset F, at_reset F' with
  | None, None => Some [(Context, (plugged F, plugged F'))]
  | Some (E, G), Some (E', G') =>
      Some [(Context, (Reset (plugged E), Reset (plugged E'))); (Outer, (plugged G, plugged G'))]
  | _, _ => None
  end.

Definition row (t s : term) : option (list obligation) :=
  match form_of (is_pure_pattern ByValue) t, form_of (is_pure_pattern ByValue) s with
  | Finished, Finished => Some [(Value, (applied t, applied s))]
  | Calling F x v, Calling F' y w =>
      if x =? y then option_map (cons (Argument, (applied v, applied w))) (context_test F F') else None
  | Shifting E v, Shifting E' w =>
      Some [(Argument, (Reset (applied v), Reset (applied w))); (Context, (plugged E, plugged E'))]
  | _, _ => None
  end.

(** ** The techniques that only this calculus has, read from conclusion to premises *)

Definition reset_rule : premises_of := fun goal =>
  match goal with (Reset t, Reset s) => Some [(t, s)] | _ => None end.

(** [F[t] ~ F'[s]] from [t ~ s] and the premises that [test] adds. *)
Definition context_rule (test : context -> term -> context -> term -> option (list pair)) (p q : position) :=
  fun goal : pair =>
    match hole own_pattern p (fst goal), hole own_pattern q (snd goal) with
    | Some (F, t), Some (F', s) => option_map (cons (t, s)) (test F t F' s)
    | _, _ => None
    end.

Definition ectx_rule : position -> position -> premises_of :=
  context_rule (fun F _ F' _ => option_map (map snd) (context_test F F')).

Definition pctxrst_rule : position -> position -> premises_of :=
  context_rule (fun F _ F' _ =>
    match at_reset F, at_reset F' with
    | Some (E, []), Some (E', []) => Some [(Reset (plugged E), Reset (plugged E'))]
    | _, _ => None
    end).

Definition ectxpure_rule : position -> position -> premises_of :=
  context_rule (fun F t F' s => if is_pure_term t && is_pure_term s then Some [(plugged F, plugged F')] else None).

Definition premises (f : technique) : premises_of :=
  match f with
  | ByRefl => refl_rule
  | ByDiverge c d => diverge_rule certifies c d
  | ByRed m n => red_rule next m n
  | ByLam => lam_rule
  | BySubst ps qs => subst_rule ByValue applied ps qs
  | ByReset => reset_rule
  | ByEctx p q => ectx_rule p q
  | ByApp => app_rule
  | ByPctx p q => pure_context_rule p q
  | ByPctxrst p q => pctxrst_rule p q
  | ByEctxpure p q => ectxpure_rule p q
  | _ => fun _ => None
  end.

Definition calculus : calculus := Build_calculus ByValue next row premises (fun _ => None).

(** ** A test that holds with unknowns holds of each instance *)

Local Notation surely := (always (instances ByValue)).

Section Instance.
  Variables (Q : rel term) (theta : valuation) (gamma sigma : substitution).
  Hypotheses (Htheta : admissible ByValue theta) (Hgamma : renames gamma) (Hsigma : renames sigma).
  Local Notation of_term := (inst theta gamma sigma).
  Local Notation of_context := (inst_context theta gamma sigma).
  Local Notation pure_pattern := (all_frames (is_pure_pattern ByValue)).

  Lemma on_values_inst v w : value v -> value w -> surely Q (applied v, applied w) ->
    on_values Q (of_term v) (of_term w).
  Proof. intros Hv Hw H%always_applied. repeat split; auto. apply (H of_term). auto. Qed.

  Lemma on_shifted_inst v w : value v -> value w -> surely Q (Reset (applied v), Reset (applied w)) ->
    on_shifted Q (of_term v) (of_term w).
  Proof. intros Hv Hw H. repeat split; auto. rewrite <- !inst_applied. now apply (always_under _ _ _ _ _ _ H). Qed.

  Lemma on_pure_inst E E' : pure_pattern E -> pure_pattern E' -> surely Q (plugged E, plugged E') ->
    on_pure Q (of_context E) (of_context E').
  Proof. intros HE HE' H. repeat split; auto using pure_inst. now apply (always_plugged ByValue). Qed.

  Lemma on_delimited_inst E E' : pure_pattern E -> pure_pattern E' ->
    surely Q (Reset (plugged E), Reset (plugged E')) -> on_delimited Q (of_context E) (of_context E').
  Proof.
    intros HE HE' H. repeat split; auto using pure_inst.
    rewrite <- !inst_plugged. now apply (always_under _ _ _ _ _ _ H).
  Qed.

  Lemma on_outer_inst F F' : all_frames own_pattern F -> all_frames own_pattern F' ->
    surely Q (plugged F, plugged F') -> on_outer Q (of_context F) (of_context F').
  Proof. intros HF HF' H. repeat split; auto using own_inst. now apply (always_plugged ByValue). Qed.

  Lemma on_contexts_inst F F' os : all_frames own_pattern F -> all_frames own_pattern F' ->
    context_test F F' = Some os -> Forall (surely Q) (map snd os) -> on_contexts Q (of_context F) (of_context F').
  Proof.
    intros HF%at_reset_spec HF'%at_reset_spec. unfold context_test.
    destruct (at_reset F) as [[E G] |], (at_reset F') as [[E' G'] |]; try easy; intros [= <-].
    - destruct HF as (-> & HE & HG), HF' as (-> & HE' & HG'). intros [Hcontext Houter%Forall_inv]%Forall_cons_iff.
      rewrite !inst_context_app. apply both_delimited; [now apply on_delimited_inst | now apply on_outer_inst].
    - intros H%Forall_inv. now apply both_pure, on_pure_inst.
  Qed.

  Lemma pure_term_inst t : pure_term t -> pure_term (of_term t).
  Proof. intros H. destruct t; try easy. now apply value_pure_term, renames_values. Qed.
End Instance.

(** ** The rules are justified *)

Lemma reset_justified Q : closed up_to strong Q -> justified (instances ByValue) Q reset_rule.
Proof.
  intros HQ [t s] ps. destruct t; try discriminate. destruct s; try discriminate.
  intros [= <-] H%Forall_inv f Hf. specialize (H f Hf). destruct Hf. now apply (closed_reset HQ).
Qed.

Lemma context_rule_justified (Q : rel term) test p q :
  (forall F t F' s ps theta gamma sigma,
     admissible ByValue theta -> renames gamma -> renames sigma ->
     all_frames own_pattern F -> all_frames own_pattern F' -> test F t F' s = Some ps -> Forall (surely Q) ps ->
     Q (inst theta gamma sigma t) (inst theta gamma sigma s) ->
     Q (plug (inst_context theta gamma sigma F) (inst theta gamma sigma t))
       (plug (inst_context theta gamma sigma F') (inst theta gamma sigma s))) ->
  justified (instances ByValue) Q (context_rule test p q).
Proof.
  intros HQ [a b] ps. unfold context_rule. cbn [fst snd].
  destruct (hole own_pattern p a) as [[F t] |] eqn:Ha, (hole own_pattern q b) as [[F' s] |] eqn:Hb; try easy.
  apply hole_spec in Ha as [-> HF], Hb as [-> HF']. destruct (test F t F' s) as [rest |] eqn:Htest; [| easy].
  intros [= <-] [H Hrest]%Forall_cons_iff f Hf. specialize (H f Hf). destruct Hf. cbn [fst snd] in *.
  rewrite !inst_plug. now apply (HQ _ _ _ _ rest).
Qed.

Section Justified.
  Variables (Q : rel term) (p q : position).
  Hypothesis HQ : closed up_to any Q.

  Lemma ectx_justified : justified (instances ByValue) Q (ectx_rule p q).
  Proof.
    apply context_rule_justified. intros F t F' s ps theta gamma sigma Htheta Hgamma Hsigma HF HF'.
    destruct (context_test F F') as [os |] eqn:Htest; [intros [= <-] Hos H | easy].
    apply (closed_ectx HQ); eauto using on_contexts_inst.
  Qed.

  Lemma pctxrst_justified : justified (instances ByValue) Q (pctxrst_rule p q).
  Proof.
    apply context_rule_justified.
    intros F t F' s ps theta gamma sigma Htheta Hgamma Hsigma HF%at_reset_spec HF'%at_reset_spec.
    destruct (at_reset F) as [[E []] |], (at_reset F') as [[E' []] |]; try easy.
    destruct HF as (-> & HE & _), HF' as (-> & HE' & _). intros [= <-] Htest%Forall_inv H.
    rewrite !inst_context_app, !plug_app. apply (closed_pctxrst HQ); auto using on_delimited_inst.
  Qed.

  Lemma ectxpure_justified : justified (instances ByValue) Q (ectxpure_rule p q).
  Proof.
    apply context_rule_justified. intros F t F' s ps theta gamma sigma Htheta Hgamma Hsigma HF HF'.
    destruct (_ && _) eqn:Hpure; [apply andb_prop in Hpure as [Ht Hs] | easy]. intros [= <-] Htest%Forall_inv H.
    apply (closed_ectxpure HQ); auto using pure_term_inst, on_outer_inst.
  Qed.
End Justified.

(** ** Soundness *)

Definition derived (l : label) : rel term -> rel term := closure up_to (permitted strong l).

Definition fits (R : rel term) : rel term := clauses (derived Value R) (derived Step R).

Lemma derived_closed l R : closed up_to (permitted strong l) (derived l R).
Proof. apply closure_closed, up_to_monotone. Qed.

Lemma derived_strongly l R : closed up_to strong (derived l R).
Proof. intros f Hf. apply derived_closed. unfold permitted. now destruct (is_passive l). Qed.

Lemma derived_symmetric l R : symmetric R -> symmetric (derived l R).
Proof. apply closure_symmetric; [exact up_to_monotone | exact up_to_mirror]. Qed.

Definition paid (R : rel term) (o : obligation) := surely (derived (fst o) R) (snd o).

Lemma context_test_active R F F' os :
  context_test F F' = Some os -> Forall (paid R) os -> Forall (surely (derived Step R)) (map snd os).
Proof.
  unfold context_test. destruct (at_reset F) as [[E G] |], (at_reset F') as [[E' G'] |]; try easy; intros [= <-].
  - intros [Hcontext Houter%Forall_inv]%Forall_cons_iff. now repeat constructor.
  - intros Hcontext%Forall_inv. now repeat constructor.
Qed.

Lemma row_fits R t s os :
  symmetric R -> row t s = Some os -> Forall (paid R) os -> surely (fits R) (t, s) /\ surely (fits R) (s, t).
Proof.
  intros HR Hrow Hpaid. pose proof (fun l => derived_symmetric l R HR) as Hmirror.
  enough (H : surely (fun t s => fits R t s /\ fits R s t) (t, s)) by (split; intros f Hf; apply (H f Hf)).
  intros f [theta gamma sigma Htheta Hgamma Hsigma]. cbn [fst snd]. revert Hrow. unfold row.
  destruct (form_of_spec (is_pure_pattern ByValue) t) as [v Hv | | F x v HF Hv | E v HE Hv |],
    (form_of_spec (is_pure_pattern ByValue) s) as [w Hw | | F' y w HF' Hw | E' w HE' Hw |]; try discriminate.
  - intros [= <-]. apply Forall_inv in Hpaid.
    split; (eapply value_clause; [constructor |]); [| apply on_values_mirror; [apply Hmirror |]];
      now apply on_values_inst.
  - destruct (Nat.eqb_spec x y) as [<- |]; [| easy]. destruct (context_test F F') as [rest |] eqn:Htest; [| easy].
    intros [= <-]. apply Forall_cons_iff in Hpaid as [Hargument Hrest%(context_test_active _ _ _ _ Htest)].
    apply (on_values_inst _ theta gamma sigma) in Hargument; auto.
    apply (on_contexts_inst _ theta gamma sigma Htheta Hgamma Hsigma _ _ _ HF HF' Htest) in Hrest.
    unfold call. rewrite !inst_plug. cbn [inst]. destruct (Hsigma x) as [z ->].
    split; (eapply open_stuck_clause; [constructor | |]); auto using on_values_mirror, on_contexts_mirror.
  - intros [= <-]. apply Forall_cons_iff in Hpaid as [Hargument Hcontext%Forall_inv].
    apply (on_shifted_inst _ theta gamma sigma) in Hargument as (? & ? & Hargument); auto.
    apply (on_pure_inst _ theta gamma sigma) in Hcontext as (? & ? & Hcontext); auto.
    unfold shifting. rewrite !inst_plug.
    split; (eapply control_stuck_clause; [constructor | |]); repeat split; auto; now apply (Hmirror Step).
Qed.

Lemma premises_justified R l f goal ps :
  permits l f goal = true -> premises f goal = Some ps -> Forall (surely (derived l R)) ps -> surely (derived l R) goal.
Proof.
  intros Hpermits. pose proof (derived_strongly l R) as HS.
  assert (HT : is_strong f = false -> closed up_to any (derived l R)).
  { intros Hf. generalize (derived_closed l R). unfold permitted. destruct (is_passive l) eqn:Hl; [| easy].
    now rewrite (permits_strong _ _ _ Hpermits Hl) in Hf. }
  destruct f; try easy; cbn [premises].
  - apply refl_justified, (closed_refl HS).
  - apply (diverge_justified _ _ step); [exact certifies_sound |].
    intros t s Ht Hs. apply (HS Diverge I). now constructor.
  - apply (red_justified _ _ step); [exact next_sound | apply (closed_red HS)].
  - apply lam_justified, (closed_lam HS).
  - apply subst_justified; [apply always_applied |]. intros t s v w Hv Hw H Htest. now apply (closed_open HS).
  - now apply ectx_justified, HT.
  - apply app_justified, (closed_app (HT eq_refl)).
  - apply pure_context_justified. intros E E' t s HE HE' H Htest. now apply (closed_pctx (HT eq_refl)).
  - now apply pctxrst_justified, HT.
  - now apply ectxpure_justified, HT.
  - apply reset_justified, HS.
Qed.

Theorem calculus_sound : sound_calculus calculus (instances ByValue) step bisimilar derived fits.
Proof.
  split.
  - apply renaming_always.
  - apply instance_always. intros sigma t s Hsigma []. split; now apply similar_subst.
  - exact next_sound.
  - intros R t s os HR _ _. now apply row_fits.
  - exact premises_justified.
  - easy.
  - intros l. apply closure_base.
  - exact derived_symmetric.
  - apply bisimilar_symmetric.
  - apply bisimilar_transitive, similar_transitive.
  - intros R Hsymmetric HR. apply (up_to_sound _ clauses_monotone _ _ up_to_monotone techniques_compatible).
    + intros t s [(t' & s' & Ht & Hs & H) | (s' & Hs & H)]%HR;
        [exact (step_clause _ _ _ _ _ _ Ht Hs H) | exact (clauses_expand _ _ _ _ _ Hs H)].
    + apply (derived_symmetric Goal). intros t s [H | H]; [left; auto | right; now apply bisimilar_symmetric].
Qed.
