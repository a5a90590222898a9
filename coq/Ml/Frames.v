(** How one call sees the world and the stores. It holds some islands, whose cells it may use like its own,
    so that they need not be as they were last settled. The other islands are hidden from it. *)
From Coq Require Import List Arith Lia.
From Diacritic Require Export Ml.Local.

Definition holdings := side -> contents.
Definition nothing : holdings := fun _ => no_cells.
Definition joined (c e : holdings) : holdings := fun d => both (c d) (e d).

(** The cells of the islands that are in [H] and not in [H1], as they were last settled. *)
Definition shown (W : world) (H H1 : list nat) : holdings :=
  fun d l v => exists i, In i H /\ ~ In i H1 /\ cells (now W i) d l v.

Definition hidden (W : world) (H : list nat) : holdings :=
  fun d l v => exists i, i < count W /\ ~ In i H /\ cells (now W i) d l v.

Definition partition (a b c : contents) (h : store) :=
  inside a h /\ inside b h /\ inside c h /\ disjoint a b /\ disjoint a c /\ disjoint b c.

(** ** The world, from the start of a call *)

(** All is as a public future needs, but for the islands in [H], and for an excuse if one is owed. *)
Record within (W0 : world) (H : list nat) (W : world) (needs_excuse : bool) : Prop := {
  within_future : future W0 W;
  within_held : forall i, In i H -> i < count W;
  within_guarantee : forall i, i < count W0 -> ~ In i H -> guarantee (rules W0 i) (alone W) (now W0 i) (now W i);
  within_new : forall i, count W0 <= i < count W -> ~ In i H -> depth (now W i) = 0;
  within_excuse : needs_excuse = false -> alone W = true -> alone W0 = true \/ has_doom W }.

Lemma within_public W0 W : within W0 [] W false <-> public W0 W.
Proof. split; intros []; split; auto. easy. Qed.

Lemma within_start W H : (forall i, In i H -> i < count W) -> within W H W false.
Proof. split; auto using future_refl, guarantee_refl. lia. Qed.

Lemma within_trans W0 W W' H H1 e : within W0 H W e -> within W H1 W' false -> incl H1 H -> within W0 H W' e.
Proof.
  intros [F1 B1 G1 N1 E1] [F2 B2 G2 N2 E2] Sub.
  pose proof (future_count _ _ F1). pose proof (future_count _ _ F2). split.
  - eapply future_trans; eauto.
  - intros i Hi%B1. lia.
  - intros i Hi Out. apply guarantee_trans with (now W i).
    + apply (in_later_mode (fun a => guarantee _ a _ _) _ _ (future_alone _ _ F2)); auto using guarantee_alone.
    + rewrite <- (future_rules _ _ F1) by assumption. apply G2; [lia|auto].
  - intros i Hi Out. destruct (le_lt_dec (count W) i) as [New|Old]; [apply N2; [lia|auto]|].
    rewrite (guarantee_depth _ _ _ _ (G2 i Old (fun I => Out (Sub _ I)))). apply N1; [lia|easy].
  - intros Ex A. destruct (E2 eq_refl A) as [B|]; auto. destruct (E1 Ex B); eauto using has_doom_future.
Qed.

Lemma within_hold W0 W H1 H e : within W0 H1 W e -> incl H1 H -> (forall i, In i H -> i < count W) -> within W0 H W e.
Proof. intros [F B G N E] Sub Bound. split; auto. Qed.

(** What a call owes of an island when it returns. *)
Definition is_finished (W0 W : world) (i : nat) :=
  (i < count W0 -> guarantee (rules W0 i) (alone W) (now W0 i) (now W i)) /\ (count W0 <= i -> depth (now W i) = 0).

Lemma within_release W0 W H1 H e : within W0 H W e -> incl H1 H ->
  (forall i, In i H -> ~ In i H1 -> is_finished W0 W i) -> (e = true -> has_doom W) -> within W0 H1 W false.
Proof.
  intros [F B G N E] Sub Done Doom. split; auto.
  - intros i Hi Out. destruct (in_dec Nat.eq_dec i H); auto. now apply Done.
  - intros i Hi Out. destruct (in_dec Nat.eq_dec i H); auto. now apply Done.
  - destruct e; auto.
Qed.

Lemma within_settle W0 W H e i s : within W0 H W e -> In i H ->
  always (rules W i) (alone W) (now W i) s -> within W0 H (with_moment W i s) e.
Proof.
  intros [F B G N E] Hi A%future_with_moment. split; cbn; eauto using future_trans.
  - intros j Hj Out. rewrite put_other by congruence. auto.
  - intros j Hj Out. rewrite put_other by congruence. auto.
  - intros Ex Al. destruct (E Ex Al); eauto using has_doom_future.
Qed.

Lemma within_share W0 W H e P s : within W0 H W e -> within W0 (count W :: H) (with_island W P s) e.
Proof.
  intros [F B G N E]. pose proof (future_with_island W P s). split; cbn; eauto using future_trans.
  - intros j [<-|Hj%B]; lia.
  - intros j Hj Out. rewrite put_other by auto. auto.
  - intros j Hj Out. rewrite put_other by auto. apply N; [lia|auto].
  - intros Ex Al. destruct (E Ex Al); eauto using has_doom_future.
Qed.

Lemma within_apart W0 W H e : within W0 H W e -> covers W = true -> within W0 H (left_alone W) true.
Proof.
  intros [F B G N E] C. split; cbn; eauto using future_trans, future_left_alone; [|easy].
  intros i Hi Out. specialize (G i Hi Out). destruct (alone W); auto using guarantee_alone.
Qed.

(** ** The stores *)

Section Frames.
  Variable Σ : signature.

  (** What is known of the islands as they were last settled. *)
  Record consistent n W : Prop := {
    known_invariant : forall i, i < count W -> invariant (rules W i) (alone W) (now W i);
    known_pairs : forall i T v v', i < count W -> pairs (now W i) T v v' -> values Σ n W T v v';
    known_apart : forall i j d l v w, i < count W -> j < count W -> present W d ->
      cells (now W i) d l v -> cells (now W j) d l w -> i = j }.

  (** The stores have the cells [c] of this call, the cells [rest] that its callers keep, and the hidden islands. *)
  Definition realised n W H (c rest : holdings) h h' :=
    consistent n W /\ forall d, present W d -> partition (c d) (rest d) (hidden W H d) (on_side d h h').

  Lemma consistent_mono n m W : consistent n W -> m <= n -> consistent m W.
  Proof. intros [I P D] L. split; eauto using values_mono, future_refl. Qed.

  Lemma realised_mono n m W H c rest h h' : realised n W H c rest h h' -> m <= n -> realised m W H c rest h h'.
  Proof. intros [C P] L. split; eauto using consistent_mono. Qed.

  Lemma realised_stores n W c rest h h' : realised n W [] c rest h h' -> stores Σ n W h h'.
  Proof.
    intros [[I P D] Part]. split; auto. intros i d l v Hi Pd C.
    destruct (Part d Pd) as (_ & _ & In & _). apply In. exists i. auto.
  Qed.

  Lemma stores_realised n W h h' : stores Σ n W h h' -> realised n W [] nothing nothing h h'.
  Proof.
    intros [I P C D]. split; [split; auto|]. intros d Pd. repeat split; try easy.
    intros l v (i & Hi & _ & Ci). eauto.
  Qed.

  Lemma realised_regroup n W H (c rest c1 rest1 : holdings) h h' : realised n W H c rest h h' ->
    (forall d, present W d -> disjoint (c d) (rest d) ->
      among (both (c1 d) (rest1 d)) (both (c d) (rest d)) /\ disjoint (c1 d) (rest1 d)) ->
    realised n W H c1 rest1 h h'.
  Proof.
    intros [C Part] Sub. split; [easy|]. intros d Pd. destruct (Part d Pd) as (Ic & Ir & Ih & D & Dc & Dr).
    destruct (Sub d Pd D) as [S D1]. clear Part Sub C. repeat split; auto.
    - intros l v X. destruct (S l v (or_introl X)); auto.
    - intros l v X. destruct (S l v (or_intror X)); auto.
    - intros l v w X. destruct (S l v (or_introl X)); eauto.
    - intros l v w X. destruct (S l v (or_intror X)); eauto.
  Qed.

  Lemma realised_release n W H H1 (c c1 rest : holdings) h h' : realised n W H c rest h h' ->
    (forall d, present W d ->
      among (shown W H H1 d) (c d) /\ among (c1 d) (c d) /\ disjoint (c1 d) (shown W H H1 d)) ->
    realised n W H1 c1 rest h h'.
  Proof.
    intros [C Part] Sub. split; [easy|]. intros d Pd. destruct (Part d Pd) as (Ic & Ir & Ih & D & Dc & Dr).
    destruct (Sub d Pd) as (Settled & S & D1).
    assert (Split : among (hidden W H1 d) (both (hidden W H d) (shown W H H1 d))).
    { intros l v (i & Hi & Out & Ci). destruct (in_dec Nat.eq_dec i H); [right|left]; exists i; auto. }
    clear Part Sub C. repeat split; auto.
    - intros l v X. auto.
    - intros l v [X|X]%Split; auto.
    - intros l v w X. eauto.
    - intros l v w X [Y|Y]%Split; eauto.
    - intros l v w X [Y|Y]%Split; eauto.
  Qed.

  Lemma realised_hold n W H H1 c rest h h' : realised n W H1 c rest h h' -> incl H1 H ->
    (forall i, In i H -> i < count W) -> realised n W H (joined c (shown W H H1)) rest h h'.
  Proof.
    intros [C Part] Sub Bound. split; [easy|]. intros d Pd. destruct (Part d Pd) as (Ic & Ir & Ih & D & Dc & Dr).
    assert (S1 : among (hidden W H d) (hidden W H1 d)) by (intros l v (i & ? & ? & ?); exists i; auto 7).
    assert (S2 : among (shown W H H1 d) (hidden W H1 d)) by (intros l v (i & ? & ? & ?); exists i; auto 7).
    clear Part. repeat split; auto.
    - intros l v [X|X]; auto.
    - intros l v X. auto.
    - intros l v w [X|X] Y; eauto.
    - intros l v w [X|(i & Hi & _ & X)]; [eauto|]. intros (j & Hj & Out & Y).
      apply Out. now rewrite <- (known_apart _ _ C i j d l v w) by auto.
    - intros l v w X Y. eauto.
  Qed.

  (** An island's new moment meets its invariant, and what it takes to be related is. *)
  Definition meets n W (P : protocol) (s : moment) :=
    invariant P (alone W) s /\ forall T v v', pairs s T v v' -> values Σ n W T v v'.

  Lemma meets_mono n m W P s : meets n W P s -> m <= n -> meets m W P s.
  Proof. intros [I V] L. split; eauto using values_mono, future_refl. Qed.

  Lemma partition_among a b c c' h : partition a b c h -> among c' c -> partition a b c' h.
  Proof. unfold partition. by_cells. Qed.

  Lemma realised_settle n W H i s c rest h h' : realised n W H c rest h h' -> In i H ->
    always (rules W i) (alone W) (now W i) s -> meets n W (rules W i) s ->
    (forall d l v, present W d -> cells s d l v -> exists w, cells (now W i) d l w) ->
    realised n (with_moment W i s) H c rest h h'.
  Proof.
    intros [[I P D] Part] Hi F%future_with_moment [Is Ps] Foot. split; [split; cbn|].
    - intros j Hj. unfold put. destruct (Nat.eqb_spec j i); subst; auto.
    - intros j T v v' Hj. unfold put. destruct (Nat.eqb_spec j i); eauto using values_mono.
    - assert (Old : forall j d l v, present W d -> cells (put (now W) i s j) d l v -> exists w, cells (now W j) d l w).
      { intros j d l v Pd. unfold put. destruct (Nat.eqb_spec j i); subst; eauto. }
      intros j k d l v w Hj Hk Pd [? X]%Old [? Y]%Old; eauto.
    - intros d Pd. apply (partition_among _ _ _ _ _ (Part d Pd)). intros l v (j & Hj & Out & X). exists j.
      cbn in X. now rewrite put_other in X by congruence.
  Qed.

  Lemma realised_share n W H P s (c rest : holdings) h h' : realised n W H c rest h h' -> meets n W P s ->
    (forall d, present W d -> among (cells s d) (c d) /\ disjoint (cells s d) (shown W H [] d)) ->
    realised n (with_island W P s) (count W :: H) c rest h h'.
  Proof.
    intros [[I Pairs D] Part] [Is Ps] Own. pose proof (future_with_island W P s) as F.
    assert (Fresh : forall j d l v w, j < count W -> present W d -> cells s d l v -> cells (now W j) d l w -> False).
    { intros j d l v w Hj Pd X Y. destruct (Own d Pd) as [Sub Dis], (Part d Pd) as (_ & _ & _ & _ & Dc & _).
      destruct (in_dec Nat.eq_dec j H); [apply (Dis l v w)|apply (Dc l v w)]; auto; exists j; auto. }
    split; [split; cbn|].
    - intros j Hj. unfold put. destruct (Nat.eqb_spec j (count W)); [easy|apply I; lia].
    - intros j T v v' Hj. unfold put. destruct (Nat.eqb_spec j (count W)); [eauto using values_mono|].
      intros X%Pairs; [eauto using values_mono|lia].
    - intros j k d l v w Hj Hk Pd. unfold put.
      destruct (Nat.eqb_spec j (count W)), (Nat.eqb_spec k (count W)); intros X Y; [lia| | |].
      + destruct (Fresh k d l v w); auto. lia.
      + destruct (Fresh j d l w v); auto. lia.
      + apply (D j k d l v w); auto; lia.
    - intros d Pd. apply (partition_among _ _ _ _ _ (Part d Pd)). intros l v (j & Hj & Out & X). exists j.
      cbn in Hj, Out, X. rewrite put_other in X by auto. split; [lia|auto].
  Qed.

  Lemma realised_apart n W H c rest h h' :
    realised n W H c rest h h' -> covers W = true -> realised n (left_alone W) H c rest h h'.
  Proof.
    intros [[I P D] Part] F%future_left_alone. split; [split; cbn|].
    - intros i Hi%I. destruct (alone W); auto using invariant_alone.
    - eauto using values_mono.
    - eauto using present_future.
    - intros d Pd. apply Part. eauto using present_future.
  Qed.

  Definition with_side (c : holdings) (d : side) (e : contents) : holdings :=
    fun d' => on_side d (on_side d' e (c Right)) (on_side d' (c Left) e).

  Lemma realised_run n W H c rest h h' d j t After :
    realised n W H c rest h h' -> present W d -> reaches j (c d) t After -> exists k g e u,
      j <= k /\ steps k (on_side d h h', t) (g, u) /\ After e u /\
      realised n W H (with_side c d e) rest (on_side d g h) (on_side d h' g).
  Proof.
    intros [C Part] Pd R. destruct (Part d Pd) as (Ic & Ir & Ih & D & Dc & Dr).
    destruct (R (on_side d h h') (both (rest d) (hidden W H d))) as (k & g & e & u & L & S & A & Ie & Ig & De);
      [easy|intros l v []; auto|intros l v w X []; eauto|].
    exists k, g, e, u. do 3 (split; [easy|]). split; [easy|].
    assert (partition e (rest d) (hidden W H d) g).
    { clear - Ie Ig De Dr. unfold partition. by_cells. }
    intros d' Pd'%Part. now destruct d, d'.
  Qed.
End Frames.
