(** * The checker for [lambda], and its soundness *)

From Diacritic.Lambda Require Export Similarity.

Definition row (t s : term) : option (list obligation) :=
  if is_value t && is_value s then Some [(Value, (applied t, applied s))] else
  match as_call t, as_call s with
  | Some (E, x, v), Some (E', y, w) =>
      if x =? y then Some [(Argument, (applied v, applied w)); (Context, (plugged E, plugged E'))] else None
  | _, _ => None
  end.

Definition premises (f : technique) : premises_of :=
  match f with
  | ByRefl => refl_rule
  | ByDiverge c d => diverge_rule certifies c d
  | ByRed m n => red_rule next m n
  | ByLam => lam_rule
  | BySubst ps qs => subst_rule ByValue applied ps qs
  | ByEctx p q => pure_context_rule p q
  | ByApp => app_rule
  | _ => fun _ => None
  end.

Definition calculus : calculus := Build_calculus ByValue next row premises (fun _ => None).

Definition derived (l : label) : rel term -> rel term := closure up_to (permitted strong l).

Definition fits (R : rel term) : rel term := clauses (derived Value R) (derived Step R).

Lemma derived_closed l R : closed up_to (permitted strong l) (derived l R).
Proof. apply closure_closed, up_to_monotone. Qed.

Lemma derived_strongly l R : closed up_to strong (derived l R).
Proof. intros f Hf. apply derived_closed. unfold permitted. now destruct (is_passive l). Qed.

Lemma derived_symmetric l R : symmetric R -> symmetric (derived l R).
Proof. apply closure_symmetric; [exact up_to_monotone | exact up_to_mirror]. Qed.

Lemma row_fits R t s os :
  symmetric R -> row t s = Some os -> Forall (fun o => always (instances ByValue) (derived (fst o) R) (snd o)) os ->
  always (instances ByValue) (fits R) (t, s) /\ always (instances ByValue) (fits R) (s, t).
Proof.
  intros HR. pose proof (fun l => derived_symmetric l R HR) as Hmirror. unfold row.
  destruct (_ && _) eqn:Hvalues; [apply andb_prop in Hvalues as [Ht Hs] |].
  - intros [= <-] H%Forall_inv%always_applied.
    split; intros f Hf; specialize (H f Hf); destruct Hf;
      (eapply value_clause; [constructor |]); repeat split; cbn; auto.
    now apply Hmirror.
  - destruct (as_call t) as [[[E x] v] |] eqn:Ht, (as_call s) as [[[E' y] w] |] eqn:Hs; try easy.
    apply as_call_spec in Ht as (-> & HE & Hv), Hs as (-> & HE' & Hw). destruct (Nat.eqb_spec x y) as [<- |]; [| easy].
    intros [= <-] [Hargument%always_applied Hcontext%Forall_inv]%Forall_cons_iff.
    split; intros f Hf; specialize (Hargument f Hf); destruct Hf as [theta gamma sigma Htheta Hgamma Hsigma];
      apply (always_plugged _ _ _ _ theta gamma sigma) in Hcontext; auto;
      unfold call; cbn [fst snd]; rewrite !inst_plug; cbn [inst]; destruct (Hsigma x) as [z ->];
      (eapply open_stuck_clause; [constructor | |]); repeat split; auto using pure_inst; now apply (Hmirror Step).
Qed.

Lemma premises_justified R l f goal ps :
  permits l f goal = true -> premises f goal = Some ps ->
  Forall (always (instances ByValue) (derived l R)) ps -> always (instances ByValue) (derived l R) goal.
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
  - apply lam_justified. intros t s H. apply (HS Abstraction I). now constructor.
  - apply subst_justified; [apply always_applied |].
    intros t s v w Hv Hw H Htest. apply (closed_subst HS); [exact H | now apply on_substitutions_open].
  - apply pure_context_justified. intros E E' t s HE HE' H Htest. now apply (closed_ectx (HT eq_refl)).
  - apply app_justified, (closed_app (HT eq_refl)).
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
