(** * Reduction in [ml] is a function, which Coq can run *)

From Coq Require Import List Bool Arith ZArith Relations Lia.
From Diacritic.Ml Require Import Statement Terms.

(** ** Evaluation contexts *)

Lemma plug_app E F t : plug (E ++ F) t = plug F (plug E t).
Proof. revert t. induction E; simpl; auto. Qed.

Lemma pure_app E F : pure (E ++ F) <-> pure E /\ pure F.
Proof. unfold pure. now rewrite forallb_app, andb_true_iff. Qed.

Lemma pure_cons f E : pure (f :: E) <-> is_pure f = true /\ pure E.
Proof. apply andb_true_iff. Qed.

Lemma wrap_no_value f t : is_pure f = true -> is_value t = false -> is_value (wrap f t) = false.
Proof.
  destruct f as [| |[] before after]; simpl; rewrite ?andb_false_r; try easy.
  intros _ V. rewrite forallb_app. simpl. rewrite V. apply andb_false_r.
Qed.

Lemma plug_no_value E : forall t, pure E -> is_value t = false -> is_value (plug E t) = false.
Proof. induction E; intros t P V; [easy|]. apply pure_cons in P as []. simpl. auto using wrap_no_value. Qed.

Definition first_operand {R} (found : list term -> term -> list term -> R) (none : R) :=
  fix search (before ts : list term) : R :=
    match ts with
    | [] => none
    | t :: after => if is_value t then search (before ++ [t]) after else found before t after
    end.

(** [plug E t], split at its next redex. *)
Fixpoint decompose (t : term) (E : list frame) : list frame * term :=
  match t with
  | App f s => if is_value f then if is_value s then (E, t) else decompose s (ArgumentOf f :: E) else decompose f (AppliedTo s :: E)
  | Op o ts => first_operand
      (fun before s after => if is_operand o (length before) then decompose s (OperandOf o before after :: E) else (E, t))
      (E, t) [] ts
  | _ => (E, t)
  end.

Lemma first_operand_skip {R} found (none : R) vs ts : forallb is_value vs = true -> forall before,
  first_operand found none before (vs ++ ts) = first_operand found none (before ++ vs) ts.
Proof.
  induction vs as [|v vs IH]; simpl; intros V before; [now rewrite app_nil_r|].
  apply andb_true_iff in V as [-> V]. now rewrite IH, <- app_assoc.
Qed.

Lemma values_or_not ts : forallb is_value ts = true \/
  exists before t after, ts = before ++ t :: after /\ forallb is_value before = true /\ is_value t = false.
Proof.
  induction ts as [|s ts IH]; [auto|]. simpl. destruct (is_value s) eqn:V; [|right; now exists [], s, ts].
  destruct IH as [|(before & t & after & -> & ? & ?)]; [auto|]. right. exists (s :: before), t, after. simpl. now rewrite V.
Qed.

Lemma decompose_values o vs E : forallb is_value vs = true -> decompose (Op o vs) E = (E, Op o vs).
Proof. intros V. simpl. generalize (Op o vs). intros t. rewrite <- (app_nil_r vs). now rewrite first_operand_skip. Qed.

Lemma decompose_operand o before t after E : forallb is_value before = true -> is_value t = false ->
  decompose (Op o (before ++ t :: after)) E =
  if is_operand o (length before) then decompose t (OperandOf o before after :: E) else (E, Op o (before ++ t :: after)).
Proof. intros B V. simpl. rewrite first_operand_skip by easy. simpl. now rewrite V. Qed.

Lemma decompose_wrap f t E : is_pure f = true -> is_value t = false -> decompose (wrap f t) E = decompose t (f :: E).
Proof.
  destruct f; intros P V; [simpl in *; now rewrite ?P, V..|].
  apply andb_true_iff in P as [B O]. unfold wrap. now rewrite decompose_operand, O.
Qed.

Lemma decompose_plug E : forall t F, pure E -> is_value t = false -> decompose (plug E t) F = decompose t (E ++ F).
Proof.
  induction E as [|f E IH]; intros t F P V; [easy|]. apply pure_cons in P as [].
  simpl. rewrite IH, decompose_wrap; auto using wrap_no_value.
Qed.

Lemma decompose_sound t : forall E F r, pure E -> decompose t E = (F, r) -> pure F /\ plug F r = plug E t.
Proof.
  induction t as [| |f s IHf IHs| |o ts IH] using term_induction; intros E F r P; try now intros [= <- <-].
  - simpl. destruct (is_value f) eqn:V; [destruct (is_value s)|]; [now intros [= <- <-]|apply IHs|apply IHf]; now apply pure_cons.
  - destruct (values_or_not ts) as [V|(before & t & after & -> & B & V)].
    + rewrite decompose_values by easy. now intros [= <- <-].
    + rewrite decompose_operand by easy. destruct (is_operand o _) eqn:O; [|now intros [= <- <-]].
      apply (Forall_elt _ _ _ IH), pure_cons. simpl. now rewrite B, O.
Qed.

(** ** Redexes *)

Definition contract (h : store) (r : term) : option (store * term) :=
  match r with
  | App (Lam t) v => if is_value v then Some (h, subst (extend v Var) t) else None
  | App (Op Rec [Lam (Lam t)] as f) v => if is_value v then Some (h, subst (extend v (extend f Var)) t) else None
  | Op (Match d) (Op (Construct d' c) vs :: branches) =>
      if (d =? d') && forallb is_value vs then
        match nth_error branches c with
        | Some branch => option_map (fun t => (h, subst (extend_all vs Var) t)) (under_binders (length vs) branch)
        | None => None
        end
      else None
  | Op (Primitive p) vs => option_map (pair h) (operate p vs)
  | Op Omega [] => Some (h, r)
  | Op Ref [v] => if is_value v then Some (h ++ [v], Op (Cell (length h)) []) else None
  | Op Read [Op (Cell l) []] => option_map (pair h) (nth_error h l)
  | Op Write [Op (Cell l) []; v] => if is_value v && (l <? length h) then Some (update h l v, unit_value) else None
  | _ => None
  end.

Local Ltac cases H := repeat (match type of H with context [match ?x with _ => _ end] =>
  lazymatch x with context [match _ with _ => _ end] => fail | _ => first [is_var x; destruct x|destruct x eqn:?] end end;
  try discriminate H).

Lemma contract_correct h r h' t : contract h r = Some (h', t) <-> contracts h r h' t.
Proof.
  split.
  - intros H. unfold contract, option_map in H. cases H; injection H as <- <-;
      repeat match goal with H : _ && _ = true |- _ => apply andb_true_iff in H as [] end;
      try match goal with H : (_ =? _) = true |- _ => apply Nat.eqb_eq in H as <- end;
      econstructor; eauto. now apply Nat.ltb_lt.
  - destruct 1 as [? ? V|? ? V|? ? ? ? ? ? V N U|? ? ? O| |? V|? ? N|? ? V L]; simpl;
      try apply Nat.ltb_lt in L; now rewrite ?Nat.eqb_refl, ?V, ?N, ?U, ?O, ?L.
Qed.

Lemma operate_values p vs t : operate p vs = Some t -> forallb is_value vs = true.
Proof.
  intros H. unfold operate in H. cases H; try reflexivity;
    match goal with D : _ && _ = true |- _ => apply andb_true_iff in D as [] end; simpl; now rewrite !data_is_value.
Qed.

Lemma redex_no_value h r h' t : contracts h r h' t -> is_value r = false.
Proof. now destruct 1. Qed.

Lemma decompose_redex h r h' t E : contracts h r h' t -> decompose r E = (E, r).
Proof.
  destruct 1 as [? ? V|? ? V|d c vs branches ? ? V|? ? ? O| |? V| |? ? V]; try now (simpl; rewrite ?V).
  - destruct (values_or_not branches) as [B|(before & s & after & -> & B & S)].
    + apply decompose_values. simpl. now rewrite V.
    + rewrite app_comm_cons, decompose_operand; [easy|simpl; now rewrite V|easy].
  - eapply decompose_values, operate_values, O.
Qed.

(** ** Steps *)

Definition next (p : store * term) : option (store * term) :=
  let (E, r) := decompose (snd p) [] in
  match contract (fst p) r with Some (h, t) => Some (h, plug E t) | None => None end.

Theorem next_correct p q : next p = Some q <-> step p q.
Proof.
  unfold next. split.
  - destruct p as [h t]. simpl. destruct (decompose t []) as [E r] eqn:D.
    apply decompose_sound in D as [P D]; [|easy]. simpl in D. subst t.
    destruct (contract h r) as [[h' t']|] eqn:C; [|easy]. intros [= <-]. now apply step_in, contract_correct.
  - destruct 1 as [E h r h' t P C]. simpl.
    rewrite decompose_plug, (decompose_redex _ _ _ _ _ C), app_nil_r by eauto using redex_no_value.
    apply contract_correct in C. now rewrite C.
Qed.

Theorem step_deterministic p q q' : step p q -> step p q' -> q = q'.
Proof. rewrite <- !next_correct. congruence. Qed.

Lemma step_no_value h t q : step (h, t) q -> is_value t = false.
Proof. inversion 1. eauto using plug_no_value, redex_no_value. Qed.

Lemma step_plug E h t h' t' : pure E -> step (h, t) (h', t') -> step (h, plug E t) (h', plug E t').
Proof. inversion 2. rewrite <- !plug_app. apply step_in; [now apply pure_app|easy]. Qed.

(** Exactly so many steps. *)
Inductive steps : nat -> store * term -> store * term -> Prop :=
| steps_none p : steps 0 p p
| steps_more n p q r : step p q -> steps n q r -> steps (S n) p r.

Lemma steps_trans m n p q r : steps m p q -> steps n q r -> steps (m + n) p r.
Proof. induction 1; simpl; eauto using steps. Qed.

Lemma steps_plug E n : forall h t h' t', pure E -> steps n (h, t) (h', t') -> steps n (h, plug E t) (h', plug E t').
Proof. induction n; inversion 2 as [|? ? [] ?]; subst; eauto using steps, step_plug. Qed.

Definition ends_in (n : nat) (p : store * term) := exists h v, steps n p (h, v) /\ is_value v = true.

Lemma terminates_ends_in h t : terminates h t <-> exists n, ends_in n (h, t).
Proof.
  unfold terminates, ends_in. generalize (h, t). intros p. split.
  - intros (h' & v & R & V). enough (exists n, steps n p (h', v)) as [] by eauto.
    induction R as [|? ? ? ? _ []]; eauto using steps.
  - intros (n & h' & v & R & V). exists h', v. split; [|easy]. induction R; econstructor; eauto.
Qed.

Lemma ends_in_steps m p q : steps m p q -> forall n, ends_in n p -> m <= n /\ ends_in (n - m) q.
Proof.
  induction 1 as [|m p q r S _ IH]; intros n T; [rewrite Nat.sub_0_r; split; [lia|easy]|].
  destruct T as (h & v & R & V). inversion R as [|k ? q' ? S' R']; subst.
  - apply step_no_value in S. congruence.
  - rewrite (step_deterministic _ _ _ S' S) in R'. destruct (IH k); [now exists h, v|]. split; [lia|easy].
Qed.

Lemma terminates_value h v : is_value v = true -> terminates h v.
Proof. exists h, v. split; [constructor|easy]. Qed.

Lemma terminates_steps n h t h' t' : steps n (h, t) (h', t') -> terminates h t <-> terminates h' t'.
Proof.
  intros R. rewrite !terminates_ends_in. split.
  - intros [m T]. eexists. apply (ends_in_steps _ _ _ R _ T).
  - intros (m & g & v & R' & V). exists (n + m), g, v. eauto using steps_trans.
Qed.

Lemma terminates_step h t h' t' : step (h, t) (h', t') -> terminates h t <-> terminates h' t'.
Proof. eauto using terminates_steps, steps. Qed.

(** A term that comes back, perhaps inside more frames, never ends. *)
Theorem growth_diverges n h t F : steps (S n) (h, t) (h, plug F t) -> pure F -> forall E, pure E -> ~ terminates h (plug E t).
Proof.
  intros R PF E PE T. apply terminates_ends_in in T as [m T]. revert E PE T.
  induction m as [m IH] using lt_wf_ind. intros E PE T.
  destruct (ends_in_steps _ _ _ (steps_plug E _ _ _ _ _ PE R) _ T) as [L T']. rewrite <- plug_app in T'.
  apply (IH (m - S n)) in T'; [easy|lia|now apply pure_app].
Qed.

Lemma omega_diverges h E : pure E -> ~ terminates h (plug E (Op Omega [])).
Proof. apply (growth_diverges 0 h _ []); [|easy]. econstructor; [apply (step_in []); constructor|constructor]. Qed.

(** ** Cells *)

Lemma update_length h : forall l v, length (update h l v) = length h.
Proof. induction h; intros [|l] v; simpl; auto. Qed.

Lemma update_same h : forall l v, l < length h -> nth_error (update h l v) l = Some v.
Proof. induction h; intros [|l] v; simpl; auto with arith; lia. Qed.

Lemma update_other h : forall l k v, l <> k -> nth_error (update h l v) k = nth_error h k.
Proof. induction h; intros [|l] [|k] v; simpl; auto; lia. Qed.
