(** Steps of one side that touch only some cells. This is what the kernel's [run] shows, and what a contract
    with a measure says: such a contract is proved by induction on its measure, with the lemmas here. *)
From Coq Require Import List Arith Lia.
From Diacritic Require Export Ml.Cells.

Definition no_cells : contents := fun _ _ => False.
Definition both (c e : contents) : contents := fun l v => c l v \/ e l v.
Definition assign (c : contents) (l : nat) (v : term) : contents := fun k w => k = l /\ w = v \/ k <> l /\ c k w.
Definition among (c e : contents) := forall l v, c l v -> e l v.
Definition disjoint (c e : contents) := forall l v w, c l v -> e l w -> False.
Definition inside (c : contents) (h : store) := forall l v, c l v -> nth_error h l = Some v.

Ltac by_cells := unfold among, disjoint, inside, both, no_cells in *; intuition eauto.

(** With the cells [c], the term takes at least [j] steps to one that meets [After]. No other cell changes. *)
Definition reaches (j : nat) (c : contents) (t : term) (After : contents -> term -> Prop) :=
  forall h rest, inside c h -> inside rest h -> disjoint c rest -> exists k g c' u,
    j <= k /\ steps k (h, t) (g, u) /\ After c' u /\ inside c' g /\ inside rest g /\ disjoint c' rest.

Lemma reaches_now c t (After : contents -> term -> Prop) : After c t -> reaches 0 c t After.
Proof. intros A h rest I R D. exists 0, h, c, t. auto 7 using steps_none. Qed.

Lemma reaches_then i j n c E t After : pure E -> n <= i + j ->
  reaches i c t (fun c' u => reaches j c' (plug E u) After) -> reaches n c (plug E t) After.
Proof.
  intros P L H h rest I R D. destruct (H h rest I R D) as (k & g & c' & u & Lk & S & H' & I' & R' & D').
  destruct (H' g rest I' R' D') as (k' & g' & c'' & u' & Lk' & S' & Rest).
  exists (k + k'), g', c'', u'. split; [lia|]. eauto using steps_trans, steps_plug.
Qed.

(** Cells that a contract does not name stay as they are. *)
Lemma reaches_frame j c lent kept t (Ensures After : contents -> term -> Prop) :
  reaches j lent t Ensures -> among lent c -> among kept c -> disjoint lent kept ->
  (forall c' u, Ensures c' u -> disjoint c' kept -> After (both c' kept) u) -> reaches j c t After.
Proof.
  intros H L K D Then h rest I R Dr.
  destruct (H h (both kept rest)) as (k & g & c' & u & Lk & S & En & I' & R' & D'); [clear H Then; by_cells..|].
  clear H. exists k, g, (both c' kept), u. do 2 (split; [easy|]).
  split; [apply Then; [easy|]|]; clear Then; by_cells.
Qed.

Lemma one_step h t g u : contracts h t g u -> steps 1 (h, t) (g, u).
Proof. intros C. econstructor; [apply (step_in []); [easy|exact C]|constructor]. Qed.

Lemma reaches_pure c t u (After : contents -> term -> Prop) :
  (forall h, contracts h t h u) -> After c u -> reaches 1 c t After.
Proof. intros C A h rest I R D. exists 1, h, c, u. auto 7 using one_step. Qed.

Lemma reaches_read (c : contents) l v (After : contents -> term -> Prop) :
  c l v -> After c v -> reaches 1 c (Op Read [Op (Cell l) []]) After.
Proof. intros C A h rest I R D. exists 1, h, c, v. auto 8 using one_step, by_read. Qed.

Lemma reaches_write (c : contents) l v w (After : contents -> term -> Prop) : c l w -> is_value v = true ->
  After (assign c l v) unit_value -> reaches 1 c (Op Write [Op (Cell l) []; v]) After.
Proof.
  intros C V A h rest I R D. pose proof (nth_error_bound _ _ _ (I _ _ C)) as B.
  exists 1, (update h l v), (assign c l v), unit_value. repeat split; auto using one_step, by_write.
  - intros k u [[-> ->]|[Ne Ck]]; [now apply update_same|rewrite update_other; auto].
  - intros k u Rk. rewrite update_other; [auto|]. intros ->. eauto.
  - intros k u u' [[-> ->]|[_ Ck]]; eauto.
Qed.

Lemma reaches_ref (c : contents) v (After : contents -> term -> Prop) : is_value v = true ->
  (forall l, (forall w, ~ c l w) -> After (assign c l v) (Op (Cell l) [])) -> reaches 1 c (Op Ref [v]) After.
Proof.
  intros V A h rest I R D.
  assert (Fresh : forall e w, inside e h -> ~ e (length h) w) by (intros e w Ie N%Ie%nth_error_bound; lia).
  assert (Kept : forall e, inside e h -> inside e (h ++ [v])).
  { intros e Ie k w N%Ie. rewrite nth_error_app1; eauto using nth_error_bound. }
  exists 1, (h ++ [v]), (assign c (length h) v), (Op (Cell (length h)) []). repeat split; auto using one_step, by_ref.
  - intros k u [[-> ->]|[_ Ck]]; [apply nth_error_last|now apply (Kept c)].
  - intros k u u' [[-> ->]|[_ Ck]]; [now apply Fresh|eauto].
Qed.
