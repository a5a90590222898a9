(** * The checker for [lambda-no-eta], and its soundness *)

From Diacritic.LambdaNoEta Require Export Similarity.

Definition open_stuck_row (t s : term) : option (list obligation) :=
  match as_call t, as_call s with
  | Some (E, x, v), Some (E', y, w) =>
      if x =? y then Some [(Argument, (v, w)); (Context, (plugged E, plugged E'))] else None
  | _, _ => None
  end.

Definition row (t s : term) : option (list obligation) :=
  match t, s with
  | Var x, Var y => if x =? y then Some [] else None
  | Lam t, Lam s => Some [(Body, (t, s))]
  | _, _ => open_stuck_row t s
  end.

Definition premises (f : technique) : premises_of :=
  match f with
  | ByRefl => refl_rule
  | ByDiverge c d => diverge_rule certifies c d
  | ByRed m n => red_rule next m n
  | ByLam => lam_rule
  | BySubst ps qs => subst_rule ByValue (fun v => v) ps qs
  | ByEctx p q => pure_context_rule p q
  | ByApp => app_rule
  | _ => fun _ => None
  end.

Definition calculus : calculus := Build_calculus ByValue next row premises (fun _ => None).

(** Any technique serves under any label. *)
Definition derived : rel term -> rel term := closure up_to any.

Definition fits (R : rel term) : rel term := clauses (derived R).

Lemma derived_closed R : closed up_to any (derived R).
Proof. apply closure_closed, up_to_monotone. Qed.

Lemma derived_symmetric R : symmetric R -> symmetric (derived R).
Proof. apply closure_symmetric; [exact up_to_monotone | exact up_to_mirror]. Qed.

Local Notation always := (always (instances ByValue)).

Section Row.
  Variable T : rel term.
  Hypothesis mirror : symmetric T.

  Lemma variables_fit x : always (clauses T) (Var x, Var x).
  Proof.
    intros f [theta gamma sigma _ _ Hsigma]. cbn. destruct (Hsigma x) as [y ->].
    apply (value_clause _ _ _ (Var y)); now constructor.
  Qed.

  Lemma bodies_fit t s : always T (t, s) -> always (clauses T) (Lam t, Lam s).
  Proof. intros H f []. apply lam_evolves. now apply (always_under ByValue T _ _ _ _ H). Qed.

  Lemma calls_fit E E' x v w :
    all_frames (is_pure_pattern ByValue) E -> all_frames (is_pure_pattern ByValue) E' -> value v -> value w ->
    always T (v, w) -> always T (plugged E, plugged E') -> always (clauses T) (call E x v, call E' x w).
  Proof.
    intros HE HE' Hv Hw Hargument Hcontext f Hf. specialize (Hargument f Hf).
    destruct Hf as [theta gamma sigma Htheta Hgamma Hsigma].
    apply (always_plugged _ _ _ _ theta gamma sigma) in Hcontext; auto.
    unfold call. cbn [fst snd]. rewrite !inst_plug. cbn [inst]. destruct (Hsigma x) as [y ->].
    eapply open_stuck_clause; [constructor | |]; repeat split; auto using pure_inst.
  Qed.

  Definition fits_both_ways (row : term -> term -> option (list obligation)) := forall t s os,
    row t s = Some os -> Forall (fun o => always T (snd o)) os ->
    always (clauses T) (t, s) /\ always (clauses T) (s, t).

  Lemma open_stuck_row_fits : fits_both_ways open_stuck_row.
  Proof.
    intros t s os. unfold open_stuck_row.
    destruct (as_call t) as [[[E x] v] |] eqn:Ht, (as_call s) as [[[E' y] w] |] eqn:Hs; try easy.
    apply as_call_spec in Ht as (-> & HE & Hv), Hs as (-> & HE' & Hw). destruct (Nat.eqb_spec x y) as [<- |]; [| easy].
    intros [= <-] [Hargument Hcontext%Forall_inv]%Forall_cons_iff. split; apply calls_fit; auto.
    - exact (always_mirror _ _ _ mirror Hargument).
    - exact (always_mirror _ _ _ mirror Hcontext).
  Qed.

  Lemma row_fits : fits_both_ways row.
  Proof.
    intros a b os. destruct a as [x | t | | | | | | | | |], b as [y | s | | | | | | | | |];
      try apply open_stuck_row_fits.
    - cbn [row]. destruct (Nat.eqb_spec x y) as [<- |]; [| easy]. split; apply variables_fit.
    - intros [= <-] H%Forall_inv. split; apply bodies_fit; [exact H | exact (always_mirror _ _ _ mirror H)].
  Qed.
End Row.

Lemma premises_justified T f : closed up_to any T -> justified (instances ByValue) T (premises f).
Proof.
  intros HT. destruct f; try easy; cbn [premises].
  - apply refl_justified, (closed_refl HT).
  - apply (diverge_justified _ _ step); [exact certifies_sound | apply (closed_diverge HT)].
  - apply (red_justified _ _ step); [exact next_sound | apply (closed_red HT)].
  - apply lam_justified, (closed_lam HT).
  - apply subst_justified; [easy |]. intros t s v w Hv Hw H Htest. now apply (closed_open HT).
  - apply pure_context_justified. intros E E' t s HE HE' H Htest. now apply (closed_ectx HT).
  - apply app_justified, (closed_app HT).
Qed.

Theorem calculus_sound : sound_calculus calculus (instances ByValue) step bisimilar (fun _ => derived) fits.
Proof.
  split.
  - apply renaming_always.
  - apply instance_always. intros sigma t s Hsigma []. split; now apply similar_subst.
  - exact next_sound.
  - intros R t s os HR _ _. now apply row_fits, derived_symmetric.
  - intros R l f goal ps _. apply premises_justified, derived_closed.
  - easy.
  - intros _. apply closure_base.
  - intros _. exact derived_symmetric.
  - apply bisimilar_symmetric.
  - apply bisimilar_transitive, similar_transitive.
  - intros R Hsymmetric HR. apply (up_to_sound _ active_monotone _ _ up_to_monotone techniques_compatible).
    + intros t s [(t' & s' & Ht & Hs & H) | (s' & Hs & H)]%HR;
        [exact (step_clause _ _ _ _ _ Ht Hs H) | exact (clauses_expand _ _ _ _ Hs H)].
    + apply derived_symmetric. intros t s [H | H]; [left; auto | right; now apply bisimilar_symmetric].
Qed.
