(** * The techniques of [callcc], read from conclusion to premises *)

From Diacritic.Callcc Require Export Witnesses Evaluation.

Notation justified := (justified program_instances).

Definition result_rule : premises_of := fun goal =>
  match goal with
  | (Abort None v, Abort None w) => if is_value v && is_value w then Some [] else None
  | _ => None
  end.

(** A rule about two terms, which must stand in the same context variable. *)
Definition in_one_context (rule : premises_of) : premises_of := fun goal =>
  match goal with
  | (Abort (Some c) t, Abort (Some d) s) => if c =? d then rule (t, s) else None
  | _ => None
  end.

(** Its premises are about terms too. *)
Definition with_term_tests (rule : premises_of) : premises_of := fun goal => option_map (map term_test) (rule goal).

Definition abort_rule : premises_of := fun goal =>
  if is_program (fst goal) && is_program (snd goal) then Some [goal] else None.

Definition substv_rule (ps qs : list position) : premises_of := fun goal =>
  match subst_rule ByValue applied (map N.succ ps) (map N.succ qs) goal with
  | Some [general; test] => Some [general; term_test test]
  | _ => None
  end.

Definition ectx_rule (p q : position) : premises_of := fun goal =>
  match program_hole p (fst goal), program_hole q (snd goal) with
  | Some (F, t), Some (F', s) => Some [term_test (t, s); (filled F, filled F')]
  | _, _ => None
  end.

(** [p{F/c} ~ q{F'/c}], where the programs at [ps] and [qs] are to be put under [c]. *)
Definition replacing (ps qs : list position) (F F' : program_context) : premises_of := fun goal =>
  let c := fresh (fst goal) (snd goal) in
  let p := generalise_programs ps F c (fst goal) in
  let q := generalise_programs qs F' c (snd goal) in
  if forallb (is_pure_pattern ByValue) (snd F) && forallb (is_pure_pattern ByValue) (snd F')
     && same_pair goal (substc (update named c F) p, substc (update named c F') q)
  then Some [(p, q); (filled F, filled F')] else None.

Definition substc_rule (ps qs : list position) : premises_of := fun goal =>
  match programs_around (fst goal) ps, programs_around (snd goal) qs with
  | Some lefts, Some rights =>
      match one_for_both (hd_error (map snd lefts)) (hd_error (map snd rights)) with
      | Some (F, F') => replacing (map fst lefts) (map fst rights) F F' goal
      | None => None
      end
  | _, _ => None
  end.

Lemma in_one_context_justified (Q : rel term) rule :
  (forall t s ps, rule (t, s) = Some ps -> Forall (surely Q) ps -> surely (on_terms Q) (t, s)) ->
  justified Q (in_one_context rule).
Proof.
  intros Hrule [p q] ps. destruct p as [| | | | | | [c |] t | | | |]; try easy.
  destruct q as [| | | | | | [d |] s | | | |]; try easy. cbn.
  destruct (Nat.eqb_spec c d) as [<- |]; [| easy]. intros Hps H f Hf. specialize (Hrule _ _ _ Hps H f Hf).
  destruct Hf as [theta gamma sigma _ Hprograms]. cbn. destruct (Hprograms c) as [e ->]. apply Hrule.
Qed.

Section Strong.
  Context {Q : rel term}.
  Hypothesis HQ : closed up_to strong Q.

  Lemma result_justified : justified Q result_rule.
  Proof.
    intros [p q] ps. destruct p as [| | | | | | [|] v | | | |]; try easy.
    destruct q as [| | | | | | [|] w | | | |]; try easy. cbn.
    destruct (_ && _) eqn:E; [apply andb_prop in E as [Hv Hw] | easy].
    intros _ _ f []. apply (HQ Result I). constructor; apply value_inst; auto.
  Qed.

  Lemma lam_justified : justified Q (in_one_context (with_term_tests lam_rule)).
  Proof.
    apply in_one_context_justified. intros [] [] ps; try easy.
    intros [= <-] H%Forall_inv%surely_terms f []. apply (closed_lam HQ), H. auto.
  Qed.

  Lemma abort_justified : justified Q (in_one_context abort_rule).
  Proof.
    apply in_one_context_justified. intros p q ps.
    destruct p as [| | | | | | c t | | | |]; try easy. destruct q as [| | | | | | d s | | | |]; try easy.
    intros [= <-] H%Forall_inv f Hf. apply (closed_abort HQ); [| | exact (H f Hf)]; now destruct Hf, c, d.
  Qed.

  Lemma substv_justified ps qs : justified Q (substv_rule ps qs).
  Proof.
    intros goal premises. unfold substv_rule. destruct (subst_rule _ _ _ _ goal) eqn:E; [| easy].
    apply subst_rule_spec in E as (p & q & v & w & _ & Hv & Hw & -> & ->).
    intros [= <-] [H Htest%Forall_inv%(surely_values _ _ _ Hv Hw)]%Forall_cons_iff f Hf.
    specialize (Htest f Hf). destruct Hf. cbn [fst snd] in *. rewrite !inst_open.
    apply (closed_subst HQ); [apply H; auto | now apply on_substitutions_open].
  Qed.
End Strong.

Section Weak.
  Context {Q : rel term}.
  Hypothesis HQ : closed up_to any Q.

  Lemma app_justified : justified Q (in_one_context (with_term_tests app_rule)).
  Proof.
    apply in_one_context_justified. intros [] [] ps; try easy.
    intros [= <-] [H1%surely_terms H2%Forall_inv%surely_terms]%Forall_cons_iff f Hf.
    specialize (H1 f Hf). specialize (H2 f Hf). destruct Hf. now apply (closed_app HQ).
  Qed.

  Lemma ectx_justified p q : justified Q (ectx_rule p q).
  Proof.
    intros [a b] ps. unfold ectx_rule. cbn [fst snd].
    destruct (program_hole p a) as [[F t] |] eqn:Ha, (program_hole q b) as [[F' s] |] eqn:Hb; try easy.
    apply program_hole_spec in Ha as [-> HF], Hb as [-> HF'].
    intros [= <-] [H%surely_terms Htest%Forall_inv]%Forall_cons_iff f Hf. specialize (H f Hf). destruct Hf.
    cbn [fst snd] in *. rewrite !inst_within. apply (closed_ectx HQ); [exact H | now apply surely_contexts].
  Qed.

  Lemma replacing_justified ps qs F F' : justified Q (replacing ps qs F F').
  Proof.
    intros goal premises. unfold replacing. destruct (_ && _) eqn:E; [| easy].
    apply andb_prop in E as [[HF%all_frames_check HF'%all_frames_check]%andb_prop E%same_pair_eq].
    intros [= <-] [H Htest%Forall_inv]%Forall_cons_iff. rewrite E. now apply (surely_replaced HQ).
  Qed.

  Lemma substc_justified ps qs : justified Q (substc_rule ps qs).
  Proof.
    intros goal premises. unfold substc_rule.
    destruct (programs_around (fst goal) ps), (programs_around (snd goal) qs); try easy.
    destruct (one_for_both _ _) as [[F F'] |]; [apply replacing_justified | easy].
  Qed.
End Weak.
