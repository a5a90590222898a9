(** * Refuting a claim of [ml] by running a context, as [kernel/context.rs] does *)

From Coq Require Export List NArith ZArith.
From Coq Require Import Bool Arith.
From Diacritic.Ml Require Export Statement.
From Diacritic.Ml Require Import Terms Reduction Inference Typing.

(** [subst] renames what it puts in once for each binder above the place. This does so once in all. *)
Fixpoint subst_below (d : nat) (sigma : nat -> term) (t : term) : term :=
  match t with
  | Var x => if x <? d then t else rename (Nat.add d) (sigma (x - d))
  | Lam t => Lam (subst_below (S d) sigma t)
  | App t s => App (subst_below d sigma t) (subst_below d sigma s)
  | Int _ => t
  | Op o ts => Op o (map (subst_below d sigma) ts)
  end.

Lemma subst_below_var t sigma : forall d, subst_below d sigma t = subst (fun x => subst_below d sigma (Var x)) t.
Proof.
  induction t as [|t IH|t s IHt IHs| |o ts IH] using term_induction; intros d; try reflexivity; cbn [subst subst_below]; f_equal.
  - rewrite IH. apply subst_ext. intros [|x]; [easy|]. cbn [subst_below extend]. change (S x <? S d) with (x <? d).
    destruct (x <? d); now rewrite ?rename_rename.
  - apply IHt.
  - apply IHs.
  - apply map_ext_Forall. eapply Forall_impl; [|exact IH]. intros t E. apply E.
Qed.

Lemma subst_below_top sigma t : subst_below 0 sigma t = subst sigma t.
Proof. rewrite subst_below_var. apply subst_ext. intros x. simpl. rewrite Nat.sub_0_r, rename_as_subst. apply subst_var. Qed.

Definition quick_next (p : store * term) : option (store * term) :=
  match decompose (snd p) [] with
  | (E, App (Lam t) v) => if is_value v then Some (fst p, plug E (subst_below 0 (extend v Var) t)) else None
  | _ => next p
  end.

Lemma quick_next_is_next p : quick_next p = next p.
Proof.
  unfold quick_next, next. destruct (decompose _ _) as [E [| |[] v| |]]; try reflexivity.
  simpl. rewrite subst_below_top. now destruct (is_value v).
Qed.

Definition run (n : N) (p : store * term) : option (store * term) :=
  N.iter n (fun p => match p with Some p => quick_next p | None => None end) (Some p).

Lemma run_steps n p : forall q, run n p = Some q -> steps (N.to_nat n) p q.
Proof.
  unfold run. rewrite N2Nat.inj_iter. induction (N.to_nat n) as [|m IH]; simpl; intros q.
  - intros [= <-]. constructor.
  - destruct (Nat.iter m _ _) as [r|]; [|easy]. rewrite quick_next_is_next. intros S%next_correct.
    rewrite <- Nat.add_1_r. eauto using steps_trans, steps.
Qed.

(** The program reaches [G[t]] in [start] steps, where [G] is [depth] frames deep, and [t] alone reaches [F[t]] in
    [period] steps, with the store as it was. In a cycle both contexts are empty. *)
Inductive ending := Ends (taken : N) | Loops (start period depth : N).

Definition comes_back (period : N) (h : store) (t : term) : bool :=
  match period, run period (h, t) with
  | Npos _, Some (h', t') =>
      let F := skipn (length (fst (decompose t []))) (fst (decompose t' [])) in
      all2 term_eqb h' h && forallb is_pure F && term_eqb t' (plug F t)
  | _, _ => false
  end.

Definition has_ending (program : term) (e : ending) : bool :=
  match e with
  | Ends taken => match run taken ([], program) with Some (_, v) => is_value v | None => false end
  | Loops start period depth =>
      match run start ([], program) with
      | Some (h, u) =>
          let (E, r) := decompose u [] in
          let inner := length E - N.to_nat depth in
          comes_back period h (plug (firstn inner E) r)
      | None => false
      end
  end.

Definition is_end (e : ending) := match e with Ends _ => true | _ => false end.

Lemma comes_back_sound period h t E : comes_back period h t = true -> pure E -> ~ terminates h (plug E t).
Proof.
  unfold comes_back. destruct period as [|period]; [easy|]. destruct (run _ _) as [[h' t']|] eqn:R; [|easy].
  generalize (skipn (length (fst (decompose t []))) (fst (decompose t' []))). intros F.
  intros [[->%terms_eqb_eq P]%andb_true_iff ->%term_eqb_eq]%andb_true_iff.
  apply run_steps in R. simpl in R. destruct (Pos2Nat.is_succ period) as [n N]. rewrite N in R.
  apply (growth_diverges _ _ _ _ R P).
Qed.

Lemma has_ending_sound program e : has_ending program e = true -> terminates [] program <-> is_end e = true.
Proof.
  destruct e; simpl; destruct (run _ _) as [[h u]|] eqn:R; try easy; rewrite (terminates_steps _ _ _ _ _ (run_steps _ _ _ R)).
  - split; auto using terminates_value.
  - destruct (decompose u []) as [E r] eqn:D. apply decompose_sound in D as [P D]; [|easy]. simpl in D. subst u.
    generalize (length E - N.to_nat depth). intros inner C. split; [|easy].
    rewrite <- (firstn_skipn inner E) in P |- *. rewrite plug_app. apply pure_app in P as [_ P].
    intros T. now destruct (comes_back_sound _ _ _ _ C P).
Qed.

Record distinction := Distinction {
  (** How many parameters each declared type has. *)
  parameters : list nat;
  context : term;
  on_left : ending;
  on_right : ending;
}.

Definition distinguishes (Σ : signature) (As : list type) (B : type) (t s : term) (d : distinction) : bool :=
  has_type Σ (parameters d) None As t (Some B) && has_type Σ (parameters d) None As s (Some B)
  && has_type Σ (parameters d) (Some (As, B)) [] (context d) None
  && has_ending (fill (context d) t) (on_left d) && has_ending (fill (context d) s) (on_right d)
  && xorb (is_end (on_left d)) (is_end (on_right d)).

(** The sides have the typing, and are not equivalent at it. *)
Theorem distinguishes_sound Σ As B t s d : distinguishes Σ As B t s d = true ->
  typed Σ no_hole (assume As empty) t B /\ typed Σ no_hole (assume As empty) s B /\
  forall claimed : typings, claimed As B -> ~ equivalent Σ claimed t s.
Proof.
  unfold distinguishes. rewrite !andb_true_iff.
  intros [[[[[Tt%has_type_sound Ts%has_type_sound] TC] L%has_ending_sound] R%has_ending_sound] X].
  split; [exact Tt|]. split; [exact Ts|]. intros claimed H E. destruct (context_has_type _ _ claimed _ _ _ H TC) as [A T].
  rewrite <- (app_nil_r Σ) in T. apply E in T. rewrite L, R in T.
  destruct (is_end (on_left d)), (is_end (on_right d)); intuition discriminate.
Qed.

(** ** For exported claims *)

Lemma refuted d Σ As B t s : equivalent Σ (fun As' B' => As' = As /\ B' = B) t s -> distinguishes Σ As B t s d = true -> False.
Proof. intros E (_ & _ & N)%distinguishes_sound. revert E. now apply N. Qed.

Definition compared Σ A : is_comparable Σ A = true -> comparable Σ A := is_comparable_sound Σ A.

(** Leaves the work to [Qed], so that it is done once. *)
Ltac by_running := vm_cast_no_check (eq_refl true).

(** ** The equivalence is neither empty nor full *)

Theorem equivalent_reflexive Σ claimed t : equivalent Σ claimed t t.
Proof. easy. Qed.

Theorem equivalence_is_not_trivial : ~ equivalent [] (fun As B => As = [] /\ B = TInt) (Int 0) (Int 1).
Proof.
  pose (C := Op (Match 0) [Op (Primitive Equal) [Op Hole []; Int 0]; unit_value; Op Omega []]).
  intros E. apply (refuted (Distinction [] C (Ends 2) (Loops 2 1 0)) _ _ _ _ _ E). by_running.
Qed.
