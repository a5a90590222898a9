(** * Running a program with unknowns, and replaying a certificate that it diverges *)

Require Diacritic.Lambda.Reduction.
From Diacritic.Callcc Require Export Laws.

Definition next (p : term) : next_move :=
  match p with
  | Abort c t =>
      if is_value t then Normal else
      let (E, r) := decompose t in
      match forallb (is_pure_pattern ByValue) E, contract (c, E) r, r with
      | true, Some q, _ => Steps q
      | true, None, App (Var _) _ => Normal
      | _, _, _ => Blocked
      end
  | _ => Blocked
  end.

Lemma next_sound p q : next p = Steps q -> surely step (p, q).
Proof.
  destruct p as [| | | | | | c t | | | |]; try easy. cbn [next].
  destruct (is_value t) eqn:Ht; [easy |]. destruct (decompose t) as [E r] eqn:Hsplit.
  apply split_in_spec in Hsplit as (Hplug & _ & Hr); [cbn in Hplug; specialize (Hr Ht); subst t | constructor].
  destruct (forallb _ E) eqn:HE; [apply all_frames_check in HE | easy].
  destruct (contract (c, E) r) as [q' |] eqn:Hq; [| now destruct r as [| | [] ? | | | | | | | |]].
  intros [= <-] f []. apply (contract_inst _ _ _ (c, E) r _ Hq); auto using evaluates_inst. now destruct r.
Qed.

(** [p] as [F[x v]] *)
Definition as_call (p : term) : option (program_context * nat * term) :=
  match p with
  | Abort c t => match Lambda.Reduction.as_call t with Some (E, x, v) => Some ((c, E), x, v) | None => None end
  | _ => None
  end.

Lemma as_call_spec p F x v : as_call p = Some (F, x, v) -> p = call F x v /\ is_pattern F /\ value v.
Proof.
  destruct p as [| | | | | | c t | | | |]; try easy. cbn.
  destruct (Lambda.Reduction.as_call t) as [[[E y] w] |] eqn:H; [intros [= <- <- <-] | easy].
  now apply Lambda.Reduction.as_call_spec in H as (-> & HE & Hw).
Qed.

(** ** Certificates

    A growth takes no [callcc] or [abort] step, so it is a certificate of [lambda] for the program's term. *)

(** [c[_]] counts as a frame. If it is inside the part that grows, that part can only come back as it was. *)
Definition for_term (c : option nat) (period depth : N) : certificate :=
  match c, depth with
  | Some _, 0%N => Cycle 0 period
  | Some _, _ => Growth 0 period (depth - 1)
  | None, _ => Growth 0 period depth
  end.

Definition certifies (e : certificate) (p : term) : bool :=
  let (start, period) := match e with Cycle start period | Growth start period _ => (start, period) end in
  match e, advance next (N.to_nat start) p with
  | Cycle _ _, Some q => is_cycle next period q
  | Growth _ _ depth, Some (Abort c t) => Lambda.Reduction.certifies (for_term c period depth) t
  | _, _ => false
  end.

Lemma beta_within F t u : evaluates F -> Lambda.Reduction.step t u -> step (within F t) (within F u).
Proof.
  intros HF [E a v HE Hv]. unfold within. rewrite <- !plug_app.
  apply (beta (fst F, E ++ snd F)); [now apply all_frames_app | exact Hv].
Qed.

Lemma term_diverges e c t f :
  Lambda.Reduction.certifies e t = true -> program_instances f -> diverges step (f (Abort c t)).
Proof.
  intros H [theta gamma sigma]. change (Abort c t) with (within (c, []) t). rewrite inst_within.
  apply (diverges_map Lambda.Reduction.step); [| apply (Lambda.Reduction.certifies_sound e); auto].
  intros a b. apply beta_within, evaluates_inst; auto. constructor.
Qed.

Theorem certifies_sound e p f : certifies e p = true -> program_instances f -> diverges step (f p).
Proof.
  intros H Hf. destruct e as [start period | start period depth]; cbn in H;
    (destruct (advance next _ p) as [q |] eqn:E; [| easy]);
    apply (diverges_back _ _ _ (advance_sound next_sound _ _ _ E f Hf)).
  - exact (surely_diverges _ _ (is_cycle_sound _ next_sound _ _ H) Hf).
  - destruct q; try easy. exact (term_diverges _ _ _ _ H Hf).
Qed.
