(** * The checker for [callcc], and its soundness *)

From Diacritic.Callcc Require Export Similarity Rules.

(** [p] as [c[v]] or [top[v]] *)
Definition as_result (p : term) : option (option nat * term) :=
  match p with Abort c v => if is_value v then Some (c, v) else None | _ => None end.

Definition results_row (c d : option nat) (v w : term) : option (list obligation) :=
  match c, d with
  | None, None => Some []
  | Some c, Some d => if c =? d then Some [(Value, value_test v w)] else None
  | _, _ => None
  end.

Definition calls_row (p q : term) : option (list obligation) :=
  match as_call p, as_call q with
  | Some (F, x, v), Some (F', y, w) =>
      if x =? y then Some [(Argument, value_test v w); (Context, (filled F, filled F'))] else None
  | _, _ => None
  end.

Definition row (p q : term) : option (list obligation) :=
  match as_result p, as_result q with
  | Some (c, v), Some (d, w) => results_row c d v w
  | _, _ => calls_row p q
  end.

Definition premises (f : technique) : premises_of :=
  match f with
  | ByRefl => refl_rule
  | ByDiverge c d => diverge_rule certifies c d
  | ByResult => result_rule
  | ByRed m n => red_rule next m n
  | ByLam => in_one_context (with_term_tests lam_rule)
  | BySubst ps qs => substv_rule ps qs
  | ByAbort => in_one_context abort_rule
  | BySubstc ps qs => substc_rule ps qs
  | ByEctx p q => ectx_rule p q
  | ByApp => in_one_context (with_term_tests app_rule)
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

Lemma on_values_symmetric Q v w : symmetric Q -> on_values Q v w -> on_values Q w v.
Proof. intros HQ (Hv & Hw & H). repeat split; auto. intros d. apply HQ, H. Qed.

Lemma on_contexts_symmetric Q F G : symmetric Q -> on_contexts Q F G -> on_contexts Q G F.
Proof. intros HQ (HF & HG & H). repeat split; auto. Qed.

Lemma as_result_spec p c v : as_result p = Some (c, v) -> p = Abort c v /\ value v.
Proof. destruct p as [| | | | | | d t | | | |]; try easy. cbn. destruct (is_value t) eqn:H; now intros [= <- <-]. Qed.

Section Rows.
  Variable R : rel term.
  Hypothesis HR : symmetric R.

  Let paid := Forall (fun o : obligation => surely (derived (fst o) R) (snd o)).
  Let fit p q := surely (fits R) (p, q) /\ surely (fits R) (q, p).

  Lemma results_fit c d v w os :
    value v -> value w -> results_row c d v w = Some os -> paid os -> fit (Abort c v) (Abort d w).
  Proof.
    intros Hv Hw. destruct c as [c |], d as [d |]; try easy; cbn.
    - destruct (Nat.eqb_spec c d) as [<- |]; [| easy]. intros [= <-] H%Forall_inv%(surely_values _ _ _ Hv Hw).
      split; intros f Hf; specialize (H f Hf); destruct Hf as [theta gamma sigma _ Hprograms];
        cbn; destruct (Hprograms c) as [e ->]; (eapply context_stuck_clause; [constructor |]).
      + exact H.
      + exact (on_values_symmetric _ _ _ (derived_symmetric _ _ HR) H).
    - intros _ _. split; intros f []; (eapply value_clause; [constructor | |]); apply value_inst; auto.
  Qed.

  Lemma calls_fit p q os : calls_row p q = Some os -> paid os -> fit p q.
  Proof.
    unfold calls_row. destruct (as_call p) as [[[F x] v] |] eqn:Hp, (as_call q) as [[[F' y] w] |] eqn:Hq; try easy.
    apply as_call_spec in Hp as (-> & HF & Hv), Hq as (-> & HF' & Hw). destruct (Nat.eqb_spec x y) as [<- |]; [| easy].
    intros [= <-] [Hargument%(surely_values _ _ _ Hv Hw) Hcontext%Forall_inv]%Forall_cons_iff.
    split; intros f Hf; specialize (Hargument f Hf); destruct Hf as [theta gamma sigma Htheta Hprograms Hgamma Hsigma];
      apply (surely_contexts _ _ _ theta gamma sigma) in Hcontext; auto;
      unfold call; cbn [fst snd]; rewrite !inst_within; cbn [inst]; destruct (Hsigma x) as [z ->].
    - exact (open_stuck_clause _ _ _ _ _ _ _ _ (star_refl _ _) Hargument Hcontext).
    - apply on_values_symmetric in Hargument; [apply on_contexts_symmetric in Hcontext |]; auto using derived_symmetric.
      exact (open_stuck_clause _ _ _ _ _ _ _ _ (star_refl _ _) Hargument Hcontext).
  Qed.

  Lemma row_fits p q os : row p q = Some os -> paid os -> fit p q.
  Proof.
    unfold row. destruct (as_result p) as [[c v] |] eqn:Hp, (as_result q) as [[d w] |] eqn:Hq; try apply calls_fit.
    apply as_result_spec in Hp as [-> Hv], Hq as [-> Hw]. now apply results_fit.
  Qed.
End Rows.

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
    intros p q Hp Hq. apply (HS Diverge I). now constructor.
  - apply (red_justified _ _ step); [exact next_sound | apply (closed_red HS)].
  - apply (lam_justified HS).
  - apply (substv_justified HS).
  - apply (ectx_justified (HT eq_refl)).
  - apply (app_justified (HT eq_refl)).
  - apply (result_justified HS).
  - apply (abort_justified HS).
  - apply (substc_justified (HT eq_refl)).
Qed.

Lemma surely_bisimilar p : surely bisimilar p <-> surely similar p /\ surely similar (mirror p).
Proof. split; [intros H; split; intros f Hf; apply (H f Hf) | intros [H H'] f Hf; exact (conj (H f Hf) (H' f Hf))]. Qed.

Theorem calculus_sound : sound_calculus calculus program_instances step bisimilar derived fits.
Proof.
  split.
  - apply renaming_surely.
  - intros i p Hi [H H']%surely_bisimilar. apply surely_bisimilar.
    exact (conj (instance_surely similar_preserved i _ Hi H) (instance_surely similar_preserved i _ Hi H')).
  - exact next_sound.
  - intros R p q os HR _ _. now apply row_fits.
  - exact premises_justified.
  - easy.
  - intros l. apply closure_base.
  - exact derived_symmetric.
  - apply bisimilar_symmetric.
  - apply bisimilar_transitive, similar_transitive.
  - intros R Hsymmetric HR. apply (up_to_sound _ clauses_monotone _ _ up_to_monotone techniques_compatible).
    + intros p q [(p' & q' & Hp & Hq & H) | (q' & Hq & H)]%HR;
        [exact (step_clause _ _ _ _ _ _ Hp Hq H) | exact (clauses_expand _ _ _ _ _ Hq H)].
    + apply (derived_symmetric Goal). intros p q [H | H]; [left; auto | right; now apply bisimilar_symmetric].
Qed.
