(** A step of a program whose values may be variables, as in [kernel/state/operations.rs].
    It is a true step of the program's instance on either side, under every valuation. *)

From Coq Require Import List ZArith Bool Lia.
From Diacritic.Ml Require Export Reduction Operations.

(** How many cells a side has made, and what those hold that this part of the proof may use. *)
Record holding := Holding { made : nat; held : nat -> option term }.

Definition put (l : nat) (v : term) (cells : nat -> option term) := fun k => if k =? l then Some v else cells k.

Definition decide (f : formula) : action bool :=
  do k <- current; match known_truth k f with Some b => done b | None => halt (Asks f) end.

Definition divides (p : primitive) : bool := match p with Divide | Remainder => true | _ => false end.

Definition by_zero (p : primitive) (operands : list term) : action bool :=
  match divides p, operands with
  | true, [v; w] => do k <- current; do _ <- needs (as_number k v); do n <- needs (as_number k w); decide (Formula.zero n)
  | _, _ => done false
  end.

Section Stepping.
  (** The variables whose sorts are comparable. *)
  Variable is_plain : nat -> bool.

  Fixpoint is_comparable (v : term) : bool :=
    match v with Var x => is_plain x | Int _ => true | Op (Construct _ _) vs => forallb is_comparable vs | _ => false end.

  Definition operation_step (p : primitive) (operands : list term) : action term :=
    match operate p operands with
    | Some t => done t
    | None =>
        do is_undefined <- by_zero p operands;
        if is_undefined then done (Op Omega []) else if forallb is_comparable operands then result p operands else halt Stuck
    end.

  Definition match_step (d : nat) (subject : term) (branches : list term) : action term :=
    match subject with
    | Var x =>
        do k <- current;
        match as_formula k subject with Some f => do b <- decide f; needs (taken d (truth b) branches) | None => halt (Matches x) end
    | _ => if is_value subject then needs (taken d subject branches) else halt Stuck
    end.

  Definition redex_step (s : holding) (redex : term) : action (holding * term) :=
    match redex with
    | App (Var x) _ => halt (Calls x)
    | App f v => if is_value v then do t <- needs (applied f v); done (s, t) else halt Stuck
    | Op (Match d) (subject :: branches) => do t <- match_step d subject branches; done (s, t)
    | Op (Primitive p) operands => do t <- operation_step p operands; done (s, t)
    | Op Omega [] => halt Diverges
    | Op Ref [v] => if is_value v then done (Holding (S (made s)) (put (made s) v (held s)), Op (Cell (made s)) []) else halt Stuck
    | Op Read [Op (Cell l) []] => match held s l with Some v => done (s, v) | None => halt (Hidden l) end
    | Op Write [Op (Cell l) []; v] =>
        match held s l with
        | Some _ => if is_value v then done (Holding (made s) (put l v (held s)), unit_value) else halt Stuck
        | None => halt (Hidden l)
        end
    | _ => halt Stuck
    end.

  Definition symbolic_step (s : holding) (t : term) : action (holding * term) :=
    if is_value t then halt Returns else
    let (E, redex) := decompose t [] in do next <- redex_step s redex; done (fst next, plug E (snd next)).
End Stepping.

(** ** Steps of instances *)

Local Ltac cases H := repeat (match type of H with context [match ?x with _ => _ end] =>
  lazymatch x with context [match _ with _ => _ end] => fail | _ => first [is_var x; destruct x|destruct x eqn:?] end end;
  try discriminate H).

Lemma operate_instance at_ sigma p vs t :
  operate p vs = Some t -> operate p (map (instance at_ sigma) vs) = Some (instance at_ sigma t).
Proof.
  intros H. assert (map (instance at_ sigma) vs = vs /\ instance at_ sigma t = t) as [-> ->]; [|easy].
  unfold operate in H. cases H; injection H as <-; try easy;
    match goal with D : _ && _ = true |- _ => apply andb_prop in D as [] end; cbn [map]; now rewrite !instance_data.
Qed.

Lemma applied_contracts h f v t : is_value v = true -> applied f v = Some t -> contracts h (App f v) h t.
Proof.
  intros V H. unfold applied, opened, option_map in H. cbn [length under_binders] in H.
  cases H; injection H as <-; now constructor.
Qed.

Lemma taken_contracts h d v branches t : is_value v = true -> taken d v branches = Some t -> contracts h (Op (Match d) (v :: branches)) h t.
Proof.
  intros V H. unfold taken, opened, option_map in H. cases H. injection H as <-.
  match goal with E : (_ =? _) = true |- _ => apply Nat.eqb_eq in E as <- end. econstructor; eauto.
Qed.

Definition divisor_is_zero (p : primitive) (operands : list term) : bool :=
  match operands with [Int _; Int n] => divides p && (n =? 0)%Z | _ => false end.

Lemma same_data_eqb v w : is_data v = true -> same_data v w = term_eqb v w.
Proof. intros D. apply eq_true_iff_eq. now rewrite same_data_eq, term_eqb_eq. Qed.

Lemma outcome_operate p vs t :
  outcome p vs = Some t -> forallb is_data vs = true -> divisor_is_zero p vs = false -> operate p vs = Some t.
Proof.
  intros H D Z. destruct p; try exact H; unfold outcome in H; cases H; try exact H; simpl in *; try now rewrite Z.
  all: apply andb_prop in D as [V D]; rewrite andb_true_r in D; rewrite V, D, <- H;
    now rewrite same_data_eqb.
Qed.

Lemma instance_plug at_ sigma E : (forall x, is_value (sigma x) = true) -> pure E ->
  exists F, pure F /\ forall t, instance at_ sigma (plug E t) = plug F (instance at_ sigma t).
Proof.
  intros V. induction E as [|f E IH]; [now exists []|]. intros [P (F & PF & H)%IH]%pure_cons.
  set (g := instance at_ sigma). assert (G : forall t, is_value (g t) = is_value t) by (intros; now apply is_value_instance).
  destruct f as [s|v|o before after];
    [exists (AppliedTo (g s) :: F)|exists (ArgumentOf (g v) :: F)|exists (OperandOf (relocate_op at_ o) (map g before) (map g after) :: F)];
    (split; [apply pure_cons; split; [simpl in *|easy]|intros t; cbn [plug wrap]; unfold g; now rewrite H, ?instance_op, ?map_app]).
  - easy.
  - now rewrite G.
  - rewrite <- P, map_length. f_equal; [|now destruct o]. clear P. induction before; simpl; congruence.
Qed.

Section Soundness.
  Context {T : setting}.
  Variable is_plain : nat -> bool.

  Definition plain (ρ : valuation) : Prop := forall x, is_plain x = true -> is_data (value ρ x) = true.

  Lemma comparable_data ρ v : plain ρ -> is_comparable is_plain v = true -> is_data (ground ρ v) = true.
  Proof.
    intros P. induction v as [x| | | |o vs IH] using term_induction; try easy; [apply P|].
    unfold ground. rewrite instance_op. destruct o; try easy. simpl. induction IH; simpl; rewrite ?andb_true_iff; intuition.
  Qed.

  Lemma decide_gives f : gives (decide f) (fun ρ b => holds ρ f = b).
  Proof.
    intros P. after current_gives as k. destruct (known_truth k f) eqn:E; [|apply sound_halt].
    apply sound_done. intros ρ [_ F]. now apply (known_truth_sound k).
  Qed.

  Lemma by_zero_gives p vs : gives (by_zero p vs) (fun ρ b => divisor_is_zero p (map (ground ρ) vs) = b).
  Proof.
    intros P. unfold by_zero, divisor_is_zero. destruct (divides p), vs as [|v [|w [|]]];
      try (apply sound_done; intros ρ _; cbn [map]; now repeat destruct (ground ρ _)).
    after current_gives as k. after needs_gives as m. after needs_gives as n. eapply sound_weaken; [apply decide_gives|].
    intros ρ b [[[_ F] M] N] <-. cbn [map]. now rewrite (as_number_sound _ _ F _ _ M), (as_number_sound _ _ F _ _ N), Formula.holds_zero.
  Qed.

  Lemma operation_gives p vs :
    gives (operation_step is_plain p vs) (fun ρ t => plain ρ -> operate p (map (ground ρ) vs) = Some (ground ρ t)).
  Proof.
    intros P. unfold operation_step. destruct (operate p vs) eqn:O; [apply sound_done; intros; now apply operate_instance|].
    after by_zero_gives as [|].
    - apply sound_done. intros ρ [_ Z] _. revert Z. generalize (map (ground ρ) vs). intros ws Z.
      unfold divisor_is_zero in Z. cases Z. apply andb_prop in Z as [D ->%Z.eqb_eq]. now destruct p.
    - destruct (forallb _ vs) eqn:C; [|apply sound_halt]. eapply sound_weaken; [apply result_gives|]. intros ρ t [_ Z] R Plain.
      apply outcome_operate; trivial. rewrite forallb_forall in *. intros ? (v & <- & I)%in_map_iff. auto using comparable_data.
  Qed.

  Lemma match_gives d subject branches : gives (match_step d subject branches)
    (fun ρ t => is_value subject = true /\ taken d (ground ρ subject) (map (ground ρ) branches) = Some (ground ρ t)).
  Proof.
    intros P. unfold match_step. destruct subject as [x| | | |].
    2-5: destruct (is_value _); [|apply sound_halt]; eapply sound_weaken; [apply needs_gives|]; split; [easy|now apply taken_instance].
    after current_gives as k. destruct (as_formula k _) as [f|] eqn:E; [|apply sound_halt]. after decide_gives as b.
    eapply sound_weaken; [apply needs_gives|]. intros ρ t [[_ F] <-] H. split; [easy|].
    rewrite (as_formula_sound _ _ F _ _ E). apply (taken_instance _ _ _ _ _ _ H).
  Qed.

  (** One side: the address of each cell, and the values that stand where the sides differ. *)
  Variables (address : nat -> nat) (own : nat -> term).
  Hypothesis own_values : forall x, is_value (own x) = true.
  Hypothesis apart : forall l l', address (place l) = address (place l') -> l = l'.

  Definition actual (ρ : valuation) (t : term) : term := instance address own (ground ρ t).

  Definition stored (ρ : valuation) (s : holding) (h : store) : Prop :=
    forall l v, held s l = Some v -> nth_error h (address (place l)) = Some (actual ρ v).

  (** The cells that [s] does not hold stay as they are. *)
  Definition spares (s : holding) (h h' : store) : Prop :=
    forall a v, nth_error h a = Some v -> (forall l, address (place l) = a -> held s l = None) -> nth_error h' a = Some v.

  (** If a cell is made, its address must be the next one. *)
  Definition follows (goes : store -> term -> store -> term -> Prop) s t ρ (next : holding * term) : Prop :=
    plain ρ -> forall h, stored ρ s h -> (made (fst next) <> made s -> address (place (made s)) = length h) ->
    exists h', goes h (actual ρ t) h' (actual ρ (snd next)) /\ stored ρ (fst next) h' /\ spares s h h'.

  Lemma is_value_actual ρ t : is_value (actual ρ t) = is_value t.
  Proof. unfold actual, ground. rewrite !is_value_instance; auto using value_is_value. Qed.

  Lemma follows_purely ρ s t t' : (plain ρ -> forall h, stored ρ s h -> contracts h (actual ρ t) h (actual ρ t')) ->
    follows contracts s t ρ (s, t').
  Proof. intros H P h St _. exists h. unfold spares. auto. Qed.

  Lemma redex_gives s redex : gives (redex_step is_plain s redex) (follows contracts s redex).
  Proof.
    intros P. destruct redex as [| |f v| |[|d| | | | | |p| |] ts]; try apply sound_halt; cbn [redex_step].
    - assert (H : sound P (if is_value v then do t <- needs (applied f v); done (s, t) else halt Stuck) (follows contracts s (App f v)));
        [|destruct f; trivial; apply sound_halt].
      destruct (is_value v) eqn:V; [|apply sound_halt]. after needs_gives as t. apply sound_done. intros ρ [_ A].
      apply follows_purely. intros _ h _. apply (applied_contracts h (actual ρ f) (actual ρ v)); [now rewrite is_value_actual|].
      now do 2 apply applied_instance.
    - destruct ts as [|v branches]; [apply sound_halt|]. after match_gives as t. apply sound_done. intros ρ (_ & V & H).
      apply follows_purely. intros _ h _. rewrite <- (is_value_actual ρ) in V. unfold actual, ground. rewrite !instance_op.
      apply taken_contracts; [easy|]. now apply taken_instance.
    - destruct ts as [|v [|]]; try apply sound_halt. destruct (is_value v) eqn:V; [|apply sound_halt].
      apply sound_done. intros ρ _ _ h St Next. specialize (Next (Nat.neq_succ_diag_l _)).
      assert (Old : forall a w, nth_error h a = Some w -> nth_error (h ++ [actual ρ v]) a = Some w) by (intros; apply nth_error_last; auto).
      exists (h ++ [actual ρ v]). split; [|split; [|red; auto]].
      + change (contracts h (Op Ref [actual ρ v]) (h ++ [actual ρ v]) (Op (Cell (address (place (made s)))) [])).
        rewrite Next. constructor. now rewrite is_value_actual.
      + intros l w. simpl. unfold put. destruct (Nat.eqb_spec l (made s)) as [->|]; [|auto]. intros [= <-]. apply nth_error_last. auto.
    - destruct ts as [|[| | | |[] [|]] [|]]; try apply sound_halt. destruct (held s l) eqn:H; [|apply sound_halt].
      apply sound_done. intros ρ _. apply follows_purely. intros _ h St. now apply by_read, St.
    - destruct ts as [|[| | | |[] [|]] [|v [|]]]; try apply sound_halt. destruct (held s l) eqn:H; [|apply sound_halt].
      destruct (is_value v) eqn:V; [|apply sound_halt]. apply sound_done. intros ρ _ _ h St _.
      assert (L : address (place l) < length h) by (apply nth_error_Some; now rewrite (St _ _ H)).
      exists (update h (address (place l)) (actual ρ v)). repeat split.
      + apply (by_write h _ (actual ρ v)); [now rewrite is_value_actual|easy].
      + intros k w. simpl. unfold put. destruct (Nat.eqb_spec k l) as [->|]; [intros [= <-]; now apply update_same|].
        rewrite update_other; auto.
      + intros a w N Other. rewrite update_other; [easy|]. intros E%Other. congruence.
    - after operation_gives as t. apply sound_done. intros ρ [_ H]. apply follows_purely. intros Plain h _.
      unfold actual, ground. rewrite !instance_op. now apply by_operate, operate_instance, H.
    - destruct ts; apply sound_halt.
  Qed.

  Theorem symbolic_step_gives s t :
    gives (symbolic_step is_plain s t) (follows (fun h t h' t' => step (h, t) (h', t')) s t).
  Proof.
    intros P. unfold symbolic_step. destruct (is_value t); [apply sound_halt|].
    destruct (decompose t []) as [E redex] eqn:D. apply decompose_sound in D as [PE D]; [|easy]. simpl in D. subst t.
    after redex_gives as next. apply sound_done. intros ρ [_ H] Plain h St Next.
    destruct (H Plain h St Next) as (h' & C & ?). exists h'. split; [|easy].
    destruct (instance_plug place (value ρ) E (value_is_value ρ) PE) as (F & PF & EF).
    destruct (instance_plug address own F own_values PF) as (G & PG & FG).
    unfold actual, ground. cbn [snd]. rewrite !EF, !FG. now constructor.
  Qed.
End Soundness.
