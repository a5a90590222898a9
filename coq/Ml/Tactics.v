(** Help for applying the rules by hand: a tactic that runs both sides, and the rules for a call that holds
    one island, which has no functions in it. *)
From Coq Require Import List Arith Lia.
From Diacritic Require Export Ml.Interaction Ml.Islands.

Definition sides (c c' : contents) : holdings := fun d => on_side d c c'.
Arguments sides _ _ !_ /.

Lemma together W W' : future W W' -> covers W = false /\ alone W = false -> covers W' = false /\ alone W' = false.
Proof.
  intros F [C A]. split; [now rewrite (future_covers _ _ F)|].
  destruct (alone W') eqn:A'; [|easy]. destruct (future_covered _ _ F A'); congruence.
Qed.

Section Steps.
  Variable Σ : signature.
  Notation safe := (safe Σ).

  Lemma step_left E r lag n X W H e c t' : pure E -> lag <= 1 ->
    reaches 1 (c Left) r (fun c1 u => safe 0 n X W H e (sides c1 (c Right)) (plug E u) t') ->
    safe lag n X W H e c (plug E r) t'.
  Proof.
    intros P L R. apply (run_left Σ lag 1), (reaches_then 1 0); [easy|easy|]. replace (lag - 1) with 0 by lia.
    intros h rest I Ir D. destruct (R h rest I Ir D) as (k & g & c1 & u & ?). exists k, g, c1, u.
    intuition auto using reaches_now.
  Qed.

  Lemma step_right E r lag n X W H e c t : pure E -> alone W = false ->
    reaches 1 (c Right) r (fun c1 u => safe lag n X W H e (sides (c Left) c1) t (plug E u)) ->
    safe lag n X W H e c t (plug E r).
  Proof.
    intros P A R. apply (run_right Σ lag 1), (reaches_then 1 0); try easy.
    intros h rest I Ir D. destruct (R h rest I Ir D) as (k & g & c1 & u & ?). exists k, g, c1, u.
    intuition auto using reaches_now.
  Qed.

  (** A step that touches no cell may be taken even when the right side is gone. *)
  Lemma pure_step_right E r u lag n X W H e c t : pure E -> (forall h, contracts h r h u) ->
    safe lag n X W H e c t (plug E u) -> safe lag n X W H e c t (plug E r).
  Proof.
    intros P C S. destruct (alone W) eqn:A; [eapply right_is_gone; eauto|].
    apply step_right, (reaches_pure _ _ u); auto. eapply safe_forget, S. now intros [] _ l v.
  Qed.

  Lemma values_unit_inv n W v v' : values Σ n W TUnit v v' -> v = unit_value /\ v' = unit_value.
  Proof.
    inversion 1 as [| | |? c ? ? fields ? ? D N Vs|]; subst. injection D as <-.
    destruct c as [|[|c]]; try discriminate. injection N as <-. now inversion Vs.
  Qed.

  (** ** One island *)

  Definition is_island W i P := i < count W /\ rules W i = P.

  Lemma is_island_future W W' i P : is_island W i P -> future W W' -> is_island W' i P.
  Proof. intros [Hi <-] F. split; [pose proof (future_count _ _ F); lia|now apply F]. Qed.

  Lemma is_island_new W P s : is_island (with_island W P s) (count W) P.
  Proof. split; cbn; auto using put_same. Qed.

  Lemma enter i P lag n W T t t' : is_island W i P ->
    (invariant P (alone W) (now W i) -> safe lag n (to_context Σ W T) W [i] false (cells (now W i)) t t') ->
    called Σ lag n W T t t'.
  Proof.
    intros [Hi <-] S. apply safe_known. intros m L C _. apply (hold Σ [i]); [easy|now intros j [<-|[]]|].
    eapply safe_forget, safe_mono; [|apply S, C, Hi|easy..]. intros d _ l v X. right. now apply shown_one.
  Qed.

  (** The moment [s] is what the cells [c] hold, and meets the invariant. *)
  Definition fit W P (c : holdings) s :=
    invariant P (alone W) s /\ (forall T v v', ~ pairs s T v v') /\ forall d, among (cells s d) (c d).

  Lemma fit_meets n W P c s : fit W P c s -> meets Σ n W P s.
  Proof. intros (I & None & _). split; [easy|]. intros T v v' []%None. Qed.

  Lemma share_first P s lag n X W e c t t' : fit W P c s ->
    safe lag n X (with_island W P s) [count W] e c t t' -> safe lag n X W [] e c t t'.
  Proof.
    intros Fit. apply share; [eauto using fit_meets|]. intros d _. split; [apply Fit|]. intros l v w _ []%shown_none.
  Qed.

  Definition follows W P old s := always P (alone W) old s /\ forall d l v, cells s d l v -> exists w, cells old d l w.

  Lemma settle_one i P s lag n X W e c t t' : is_island W i P -> fit W P c s -> follows W P (now W i) s ->
    (future W (with_moment W i s) -> is_settled (with_moment W i s) [i] c -> safe lag n X (with_moment W i s) [i] e c t t') ->
    safe lag n X W [i] e c t t'.
  Proof.
    intros [Hi <-] Fit [A Foot] S. apply (settle Σ i s); eauto using fit_meets, in_eq.
    apply S; [now apply future_with_moment|]. intros d _ l v Y%shown_one. cbn in Y. rewrite put_same in Y. now apply Fit.
  Qed.

  Lemma settle_and_call i P s A B E E' n X W e c f f' a a' : pure E -> pure E' ->
    is_island W i P -> values Σ n W (TFunction A B) f f' -> values Σ n W A a a' -> fit W P c s -> follows W P (now W i) s ->
    (forall m W' v v', m <= n -> future W W' -> values Σ m W' B v v' ->
      invariant P (alone W') (now W' i) -> guarantee P (alone W') s (now W' i) ->
      safe 0 m X W' [i] e (cells (now W' i)) (plug E v) (plug E' v')) ->
    safe 0 n X W [i] e c (plug E (App f a)) (plug E' (App f' a')).
  Proof.
    intros PE PE' Is Vf Va Fit Follows Then. apply (settle_one i P s); auto. intros F Settled.
    apply (call Σ E E' nothing A B); eauto using values_mono; [easy|]. intros m W' v v' L Public C V.
    assert (F' : future W W') by eauto using future_trans, public_future.
    destruct (is_island_future _ _ _ _ Is F') as [Hi' R'], Is as [Hi R].
    eapply safe_forget, Then; auto.
    - intros d _ l w Y. right. now apply shown_one.
    - rewrite <- R'. now apply C.
    - generalize (public_guarantee _ _ Public i Hi). cbn. now rewrite put_same, R.
  Qed.

  Lemma settle_and_return i P s n W0 T W e c v v' :
    is_island W i P -> values Σ n W T v v' -> fit W P c s -> follows W P (now W i) s ->
    is_island W0 i P /\ guarantee P (alone W) (now W0 i) s \/ count W0 <= i /\ depth s = 0 ->
    (e = true -> doomed P s) -> safe 0 n (to_context Σ W0 T) W [i] e c v v'.
  Proof.
    intros Is V Fit Follows Done Doomed. apply (settle_one i P s); auto. intros F Settled.
    apply return_to_context; eauto using values_mono.
    - intros j [<-|[]]. unfold is_finished. cbn. rewrite put_same. destruct Done as [[[? ->] ?]|[]]; split; auto; lia.
    - intros Ex. exists i. cbn. rewrite put_same. destruct Is as [? ->]. auto.
  Qed.
End Steps.

(** ** Running *)

Ltac value t :=
  lazymatch t with
  | Lam _ => idtac | Int _ => idtac | Op (Cell _) _ => idtac | Op Rec _ => idtac | Op (Construct _ _) [] => idtac
  | _ => is_var t
  end.

(** Calls [k] on the evaluation context and the redex. A variable of Coq stands for a value. *)
Ltac focus t E k :=
  lazymatch t with
  | App ?f ?a =>
      tryif value f then (tryif value a then k E t else focus a (ArgumentOf f :: E) k) else focus f (AppliedTo a :: E) k
  | Op (Match ?d) (?a :: ?rest) => tryif value a then k E t else focus a (OperandOf (Match d) [] rest :: E) k
  | Op ?o [?a] => tryif value a then k E t else focus a (OperandOf o [] [] :: E) k
  | Op ?o [?a; ?b] =>
      tryif value a then (tryif value b then k E t else focus b (OperandOf o [a] [] :: E) k)
      else focus a (OperandOf o [] [b] :: E) k
  | _ => k E t
  end.

Lemma subst_itself t : subst (fun x => Var x) t = t.
Proof. apply subst_var. Qed.

Ltac tidy :=
  unfold truth, unit_value;
  cbn [plug wrap app subst rename map extend extend_all fold_left sides on_side];
  repeat (progress rewrite ?rename_as_subst, ?subst_subst; cbn [subst rename extend]);
  rewrite ?subst_itself.

Ltac by_rule := intros ?; econstructor; solve [reflexivity|assumption].
Ltac look_up := repeat first [left; split; reflexivity|right; split; [congruence|]].

Ltac contract_redex :=
  first [eapply reaches_pure; [by_rule|]|eapply reaches_read; [solve [look_up]|]
        |eapply reaches_write; [solve [look_up]|reflexivity|]].

Ltac on_left k := lazymatch goal with |- safe _ _ _ _ _ _ _ _ ?t _ => focus t (@nil frame) k end.
Ltac on_right k := lazymatch goal with |- safe _ _ _ _ _ _ _ _ _ ?t => focus t (@nil frame) k end.
Ltac goes_on r := lazymatch r with Op Omega _ => fail | App (Op Rec _) _ => fail | _ => idtac end.

(** Both sides run until they return, call the context or a recursive function, diverge, or make a cell. *)
Ltac run :=
  tidy;
  repeat (on_left ltac:(fun E r => goes_on r; apply (step_left _ E r); [reflexivity|lia|contract_redex]); tidy);
  repeat (on_right ltac:(fun E r => goes_on r;
    first [eapply (pure_step_right _ E r); [reflexivity|by_rule|]
          |apply (step_right _ E r); [reflexivity|assumption|contract_redex]]); tidy).

Ltac allocate l Fresh :=
  first [on_left ltac:(fun E r => apply (step_left _ E r); [reflexivity|lia|apply reaches_ref; [reflexivity|]])
        |on_right ltac:(fun E r => apply (step_right _ E r); [reflexivity|assumption|apply reaches_ref; [reflexivity|]])];
  intros l Fresh; run.

(** Each side enters its recursive function. *)
Ltac unroll :=
  tidy; on_left ltac:(fun E r => apply (step_left _ E r); [reflexivity|lia|contract_redex]);
  tidy; on_right ltac:(fun E r => eapply (pure_step_right _ E r); [reflexivity|by_rule|]); run.

Ltac diverges := on_left ltac:(fun E _ => now apply (diverge _ E)).

(** Both sides call a function of type [A -> B], and the island [i] of [P] is settled as [s]. *)
Ltac calls i P s A B :=
  on_left ltac:(fun E _ => on_right ltac:(fun E' _ => apply (settle_and_call _ i P s A B E E'); [reflexivity|reflexivity|..])).
