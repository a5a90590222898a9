(** * The definitions at work: [append] is total, and [append xs [] = xs] has a derivation *)

From Diacritic.Typed Require Import Derivations Recursion.

Definition Nil := Constructor 0 0.
Definition Cons := Constructor 0 1.
Definition append := Function 0.
Definition list_of (a : sort) := Declared 0 [a].

(** [append xs ys = match xs with { [] -> ys | h :: t -> h :: append t ys }] *)
#[local] Instance lists : definitions := {|
  constructors _ := [[]; [Argument 0; Nested 0 [Argument 0]]];
  parameters _ := 2;
  body _ := Match 0 (Local 1) [Local 0; call Cons [Local 1; call append [Local 0; Local 2]]];
  takes _ _ := True;
  answers _ _ _ := False;
  answers_once _ _ _ _ H _ := match H with end |}.

Lemma two_arguments a b h es : Apply a b = call h es -> length es = 2 -> exists e, a = Apply (Head h) e /\ es = [e; b].
Proof. destruct es as [| e [| e' [|]]]; try discriminate. intros [= -> ->]. eauto. Qed.

Lemma append_total a : has_sort append (total (list_of a) (total (list_of a) (list_of a))).
Proof.
  set (group := fun f As R => f = 0 /\ As = [list_of a; list_of a] /\ R = list_of a).
  apply (group_total group) with (As := [list_of a; list_of a]); [now intros f As R (_ & -> & _) | easy | | | easy].
  - intros f As R (-> & -> & ->). apply (typed_match _ _ 0 [a]); [exact (typed_local _ _ 1) | reflexivity |].
    intros [| [| [|]]] fields b [= <-] [= <-]; [exact (typed_local _ _ 0) |].
    apply typed_apply with (A := list_of a).
    + apply typed_apply with (A := a); [| exact (typed_local _ _ 1)].
      apply typed_known. now apply (@constructor_sort lists 0 [a] 1 _ eq_refl).
    + apply (typed_argument _ _ _ _ 0 [list_of a] (list_of a) []); [| exact (typed_local _ _ 2)].
      apply (typed_argument _ _ _ _ 0 [] (list_of a) [list_of a]); [now apply typed_sibling | exact (typed_local _ _ 0)].
  - apply (measured group (fun _ ns => [hd 0 ns])). intros f As R [| m [| n [|]]] _; try discriminate. intros _.
    constructor; [constructor |]. intros [| [| [|]]] b ns [= <-]; [constructor |].
    destruct ns as [| h [| t [|]]]; try discriminate. intros _ [Hm _]. specialize (Hm _ eq_refl). cbn in Hm.
    repeat (apply guarded_apply || apply guarded_local || (apply guarded_head; discriminate));
      intros g es ms E Hlength; destruct (two_arguments _ _ _ _ E Hlength) as (e & [= ] & ->); subst.
    inversion 1 as [| ? k ? ? [Hk _]]. rewrite (Hk _ eq_refl). intros. apply precedes_here; cbn; lia.
Qed.

Definition append_nil (a : sort) : claim :=
  Claim (bind (list_of a) (fun _ => anything)) [] [call append [Local 0; Head Nil]; Local 0] very_same.

Lemma append_nil_meaningful a : is_meaningful (append_nil a).
Proof.
  split; intros e [<- | [<- | []]]; try reflexivity; exists (list_of a); intros env; apply typed_means;
    [| exact (typed_local _ _ 0)].
  eapply typed_apply; [eapply typed_apply; [apply typed_known, (append_total a) | exact (typed_local _ _ 0)] |].
  apply typed_known. now apply (@constructor_sort lists 0 [a] 0 _ eq_refl).
Qed.

Ltac plain := repeat intro; cbn in *; intuition (subst; cbn in *; intuition (subst; reflexivity)).

(** [induction(cases(refl, rewrite[ih](refl)))] *)
Lemma append_nil_derived a : derivable (fun _ => False) None (append_nil a).
Proof.
  intros shown rule. apply rule, (by_induction _ _ _ _ [[0]]); [apply append_nil_meaningful |].
  apply rule, (by_cases _ _ _ _ (Local 0) 0 [a]); [| reflexivity | plain | plain |].
  { intros env. apply typed_means. exact (typed_local _ _ 0). }
  intros [| [| [|]]] fields [= <-]; (split; [easy |]);
    (eapply rule, by_solving; [apply follows_given; now left | plain | plain |]); cbn.
  - apply rule, (by_unfolding _ _ _ _ [Head Nil; Head Nil]); [| apply rule, by_refl].
    constructor; [| repeat constructor]. apply (unfolds_call _ 0 [Head Nil; Head Nil]); [reflexivity |].
    eapply (runs_match _ _ 0 _ _ 0 []); [exact (runs_local _ _ 1) | reflexivity | exact (runs_local _ _ 0)].
  - set (whole := call Cons [Local 1; Local 0]). set (rest := call append [Local 0; Head Nil]).
    apply rule, (by_unfolding _ _ _ _ [call Cons [Local 1; rest]; whole]).
    { constructor; [| repeat constructor]. apply (unfolds_call _ 0 [whole; Head Nil]); [reflexivity |].
      eapply (runs_match _ _ 0 _ _ 1 [Local 1; Local 0]); [exact (runs_local _ _ 1) | reflexivity |].
      repeat apply runs_apply; first [apply runs_head | exact (runs_local _ _ 0) | exact (runs_local _ _ 1) | exact (runs_local _ _ 2)]. }
    apply rule, (by_facts _ _ _ _ []); [constructor |].
    apply rule, (by_rewrite _ _ _ _ rest (Local 0) rest [] [whole; whole]);
      [| apply unfolds_not | constructor | repeat constructor | apply rule, by_refl].
    apply (citation _ _ _ _ _ (fun _ => Local 0) (append_nil a) rest (Local 0)); [| reflexivity | reflexivity | now left | intros ? []].
    apply (use_assumed _ _ _ (Assuming (append_nil a) [[0]] [[whole]])).
    + assert (Hunused : forall x, ~ is_used (append_nil a) [[0]] (S x)).
      { intros x [(e & [<- | [<- | []]] & H) | H]; cbn in H; intuition discriminate. }
      split; [intros [| x]; [left | now right] | exists 1; intros [| x] Hx; [lia | now split]].
      intros env. apply typed_means. exact (typed_local _ _ 0).
    + apply smaller_here; [| reflexivity]. exists [[Local 0]]. split; [repeat constructor | reflexivity].
Qed.

Theorem append_nil_holds a xs : is_of (list_of a) xs -> means (given [xs]) (call append [Local 0; Head Nil]) xs.
Proof.
  intros H. destruct (equation_sound (fun _ => False) ltac:(easy) _ _ _ _ (append_nil_derived a) (append_nil_meaningful a) (given [xs]))
    as (d & Hd & Hxs); [intros [| x]; [exact H | now constructor] | constructor |].
  inversion Hxs; subst. exact Hd.
Qed.
