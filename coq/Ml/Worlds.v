(** The worlds of the model of [ml]: islands, and how they may change. They are first-order: an island
    lists, as syntax, the values that have to be related, so no domain is recursive. *)
From Coq Require Import Arith Lia.
From Diacritic Require Import Ml.Statement.

Inductive side := Left | Right.

Definition on_side {A} (d : side) (a a' : A) : A := match d with Left => a | Right => a' end.

(** Some cells of one side, each with what it holds. *)
Definition contents := nat -> term -> Prop.

(** An island at one time: what its cells hold, how many calls that can reach it wait, and which values
    it takes to be related. A condition may see more of a cell than its own side does, as a variable in it
    stands for a value on each side. That is kept in [seen], which the model never looks at. *)
Record moment := {
  cells : side -> contents;
  depth : nat;
  seen : nat -> option term;
  pairs : type -> term -> term -> Prop }.

(** What is true of an island. Each [bool] says whether the left side runs alone. What holds while the
    sides are together holds then too. *)
Record protocol := {
  invariant : bool -> moment -> Prop;
  always : bool -> moment -> moment -> Prop;
  guarantee : bool -> moment -> moment -> Prop;
  doomed : moment -> Prop;
  invariant_alone : forall s, invariant false s -> invariant true s;
  always_alone : forall s t, always false s t -> always true s t;
  always_refl : forall a s, always a s s;
  always_trans : forall a s t u, always a s t -> always a t u -> always a s u;
  guarantee_alone : forall s t, guarantee false s t -> guarantee true s t;
  guarantee_refl : forall a s, guarantee a s s;
  guarantee_trans : forall a s t u, guarantee a s t -> guarantee a t u -> guarantee a s u;
  guarantee_depth : forall a s t, guarantee a s t -> depth t = depth s;
  doom_lasts : forall a s t, always a s t -> doomed s -> doomed t;
  doom_waits : forall s, doomed s -> 0 < depth s }.

(** The islands are those below [count]. Once the left side is [alone], the right one no longer matters.
    That can happen only if the proof [covers] it. *)
Record world := {
  count : nat;
  rules : nat -> protocol;
  now : nat -> moment;
  alone : bool;
  covers : bool }.

Definition present (W : world) (d : side) : Prop := d = Left \/ alone W = false.

Definition has_doom (W : world) : Prop := exists i, i < count W /\ doomed (rules W i) (now W i).

(** From any moment at which the context has the turn to any later one. *)
Record future (W W' : world) : Prop := {
  future_count : count W <= count W';
  future_rules : forall i, i < count W -> rules W' i = rules W i;
  future_always : forall i, i < count W -> always (rules W i) (alone W') (now W i) (now W' i);
  future_alone : alone W = true -> alone W' = true;
  future_covers : covers W' = covers W;
  future_covered : alone W' = true -> alone W = true \/ covers W = true }.

(** From the start of a call to its return. No call waits on a new island, and the sides have fallen out
    of step only if the play can never end. *)
Record public (W W' : world) : Prop := {
  public_future :> future W W';
  public_guarantee : forall i, i < count W -> guarantee (rules W i) (alone W') (now W i) (now W' i);
  public_new : forall i, count W <= i < count W' -> depth (now W' i) = 0;
  public_excuse : alone W' = true -> alone W = true \/ has_doom W' }.

Lemma in_later_mode (P : bool -> Prop) a b : (a = true -> b = true) -> (P false -> P true) -> P a -> P b.
Proof. destruct a, b; auto. intros H. discriminate (H eq_refl). Qed.

Lemma future_refl W : future W W.
Proof. split; auto using always_refl. Qed.

Lemma future_trans W1 W2 W3 : future W1 W2 -> future W2 W3 -> future W1 W3.
Proof.
  intros [C1 R1 A1 L1 V1 D1] [C2 R2 A2 L2 V2 D2]. split; auto; try congruence.
  - lia.
  - intros i Hi. rewrite R2, R1 by lia. reflexivity.
  - intros i Hi. apply always_trans with (now W2 i).
    + apply (in_later_mode (fun a => always _ a _ _) _ _ L2); auto using always_alone.
    + rewrite <- R1 by assumption. apply A2. lia.
  - rewrite V1 in D2. tauto.
Qed.

Lemma has_doom_future W W' : future W W' -> has_doom W -> has_doom W'.
Proof.
  intros [C R A _ _ _] (i & Hi & D). exists i. split; [lia|]. rewrite R by assumption.
  eapply doom_lasts; eauto.
Qed.

Lemma public_refl W : public W W.
Proof. split; auto using future_refl, guarantee_refl. lia. Qed.

Lemma public_trans W1 W2 W3 : public W1 W2 -> public W2 W3 -> public W1 W3.
Proof.
  intros [F1 G1 N1 E1] [F2 G2 N2 E2]. pose proof (future_count _ _ F1). split.
  - eapply future_trans; eauto.
  - intros i Hi. apply guarantee_trans with (now W2 i).
    + apply (in_later_mode (fun a => guarantee _ a _ _) _ _ (future_alone _ _ F2));
        auto using guarantee_alone.
    + rewrite <- (future_rules _ _ F1) by assumption. apply G2. lia.
  - intros i Hi. destruct (le_lt_dec (count W2) i) as [New|Old]; [apply N2; lia|].
    rewrite (guarantee_depth _ _ _ _ (G2 i Old)). apply N1. lia.
  - intros A. destruct (E2 A) as [B|]; auto. destruct (E1 B); eauto using has_doom_future.
Qed.

Lemma present_future W W' d : future W W' -> present W' d -> present W d.
Proof.
  intros F [|A]; [left; assumption|right]. apply (in_later_mode (fun a => a = false -> alone W = false)
    _ _ (future_alone _ _ F)); auto; discriminate.
Qed.

(** ** Making and changing worlds *)

Definition put {A} (f : nat -> A) (i : nat) (a : A) (j : nat) : A := if j =? i then a else f j.

Lemma put_same {A} (f : nat -> A) i a : put f i a i = a.
Proof. unfold put. now rewrite Nat.eqb_refl. Qed.

Lemma put_other {A} (f : nat -> A) i a j : j <> i -> put f i a j = f j.
Proof. unfold put. intros H. now destruct (Nat.eqb_spec j i). Qed.

Definition with_island (W : world) (P : protocol) (s : moment) : world :=
  {| count := S (count W); rules := put (rules W) (count W) P; now := put (now W) (count W) s;
     alone := alone W; covers := covers W |}.

Definition with_moment (W : world) (i : nat) (s : moment) : world :=
  {| count := count W; rules := rules W; now := put (now W) i s; alone := alone W; covers := covers W |}.

Definition left_alone (W : world) : world :=
  {| count := count W; rules := rules W; now := now W; alone := true; covers := covers W |}.

Lemma future_with_island W P s : future W (with_island W P s).
Proof. split; cbn; auto; intros; rewrite put_other by lia; auto using always_refl. Qed.

Lemma public_with_island W P s : depth s = 0 -> public W (with_island W P s).
Proof.
  intros D. split; cbn; auto using future_with_island; intros i Hi.
  - rewrite put_other by lia. apply guarantee_refl.
  - replace i with (count W) by lia. now rewrite put_same.
Qed.

Lemma future_with_moment W i s : always (rules W i) (alone W) (now W i) s -> future W (with_moment W i s).
Proof.
  intros A. split; cbn; auto. intros j _. unfold put.
  destruct (Nat.eqb_spec j i); subst; auto using always_refl.
Qed.

Lemma public_with_moment W i s :
  always (rules W i) (alone W) (now W i) s -> guarantee (rules W i) (alone W) (now W i) s ->
  i < count W -> public W (with_moment W i s).
Proof.
  intros A G Hi. split; cbn; auto using future_with_moment; [|lia]. intros j _. unfold put.
  destruct (Nat.eqb_spec j i); subst; auto using guarantee_refl.
Qed.

Lemma future_left_alone W : covers W = true -> future W (left_alone W).
Proof. split; cbn; auto using always_refl. Qed.

(** An island that has an invariant and nothing more. *)
Definition plain (I : moment -> Prop) : protocol.
Proof.
  refine {| invariant _ := I; always _ _ _ := True; guarantee _ s t := depth t = depth s;
            doomed _ := False |}; try tauto; congruence.
Defined.

(** A cell of the context: one on each side, and the two hold related values. *)
Definition two_cells (l l' : nat) (v v' : term) (d : side) : contents :=
  fun k w => k = on_side d l l' /\ w = on_side d v v'.

Definition cell_moment (T : type) (l l' : nat) (v v' : term) : moment :=
  {| cells := two_cells l l' v v'; depth := 0; seen _ := None; pairs U w w' := U = T /\ w = v /\ w' = v' |}.

Definition cell_protocol (T : type) (l l' : nat) : protocol :=
  plain (fun s => exists v v', s = cell_moment T l l' v v').

Definition no_moment : moment := {| cells _ _ _ := False; depth := 0; seen _ := None; pairs _ _ _ := False |}.

Definition first_world (covered : bool) : world :=
  {| count := 0; rules _ := plain (fun _ => True); now _ := no_moment; alone := false; covers := covered |}.

(** When the outermost call returns, the sides are still in step. *)
Lemma in_step_at_the_end c W : public (first_world c) W -> alone W = false.
Proof.
  intros [_ _ N E]. destruct (alone W); [exfalso|reflexivity].
  destruct (E eq_refl) as [|(i & Hi & D)]; [discriminate|].
  apply doom_waits in D. rewrite N in D; cbn; lia.
Qed.
