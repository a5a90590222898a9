(** Formulas about integers, and certificates that some of them cannot hold together.
    The simplifications and the order of facts are those of [arithmetic/formula.rs] and [certificate.rs],
    so a certificate of the kernel names the same facts here. *)

From Coq Require Import List ZArith Lia Bool.
From Diacritic Require Export Ml.Polynomials.
Import ListNotations.
Local Open Scope Z_scope.

Module Formula.
  (** [p >= 0], [p == 0], conjunction and disjunction. *)
  Inductive t := Natural (p : polynomial) | Zero (p : polynomial) | All (parts : list t) | Any (parts : list t).

  Lemma induction (P : t -> Prop) :
    (forall p, P (Natural p)) -> (forall p, P (Zero p)) ->
    (forall fs, Forall P fs -> P (All fs)) -> (forall fs, Forall P fs -> P (Any fs)) -> forall f, P f.
  Proof.
    intros HN HZ HA HO. fix IH 1. intros [p|p|fs|fs]; [apply HN|apply HZ|apply HA|apply HO];
      induction fs; constructor; auto.
  Qed.

  Definition truth (b : bool) : t := if b then All [] else Any [].

  Definition as_truth (f : t) : option bool :=
    match f with All [] => Some true | Any [] => Some false | _ => None end.

  Definition natural (p : polynomial) : t :=
    match Poly.as_constant p with Some a => truth (0 <=? a) | None => Natural p end.

  Definition zero (p : polynomial) : t :=
    match Poly.as_constant p with Some a => truth (a =? 0) | None => Zero (Poly.up_to_sign p) end.

  Definition equal (p q : polynomial) : t := zero (Poly.sub p q).
  Definition at_most (p q : polynomial) : t := natural (Poly.sub q p).
  Definition less (p q : polynomial) : t := natural (Poly.plus (Poly.sub q p) (-1)).
  Definition negative (p : polynomial) : t := natural (Poly.plus (Poly.neg p) (-1)).

  Definition is (b : bool) (f : t) : bool := match as_truth f with Some c => Bool.eqb b c | None => false end.

  Definition joined (neutral : bool) (join : list t -> t) (parts : list t) : t :=
    if existsb (is (negb neutral)) parts then truth (negb neutral)
    else match filter (fun f => negb (is neutral f)) parts with [only] => only | others => join others end.

  Definition all := joined true All.
  Definition any := joined false Any.

  Fixpoint negated (f : t) : t :=
    match f with
    | Natural p => negative p
    | Zero p => any [negative p; negative (Poly.neg p)]
    | All fs => any (map negated fs)
    | Any fs => all (map negated fs)
    end.

  (** [if f then yes else no] *)
  Definition choose (f yes no : t) : t :=
    if is true yes then any [f; no]
    else if is true no then any [negated f; yes]
    else any [all [f; yes]; all [negated f; no]].

  Fixpoint eqb (f g : t) : bool :=
    match f, g with
    | Natural p, Natural q | Zero p, Zero q => Poly.eqb p q
    | All fs, All gs | Any fs, Any gs => list_eqb eqb fs gs
    | _, _ => false
    end.

  (** The facts that assuming it adds, in order. *)
  Fixpoint parts (f : t) : list t := match f with All fs => flat_map parts fs | _ => [f] end.

  Fixpoint holds (at_ : nat -> Z) (f : t) : bool :=
    match f with
    | Natural p => 0 <=? Poly.value at_ p
    | Zero p => Poly.value at_ p =? 0
    | All fs => forallb (holds at_) fs
    | Any fs => existsb (holds at_) fs
    end.

  Lemma eqb_eq f : forall g, eqb f g = true -> f = g.
  Proof.
    induction f using induction; intros []; simpl; try easy; intros E; f_equal;
      eauto using Poly.eqb_eq, list_eqb_eq.
  Qed.

  Section Meaning.
    Variable at_ : nat -> Z.
    Notation holds := (holds at_).
    Notation value := (Poly.value at_).

    Lemma holds_truth b : holds (truth b) = b.
    Proof. now destruct b. Qed.

    Lemma holds_as_truth f b : as_truth f = Some b -> holds f = b.
    Proof. destruct f as [| |[|]|[|]]; now intros [= <-]. Qed.

    Lemma holds_is b f : is b f = true -> holds f = b.
    Proof. unfold is. destruct (as_truth f) eqn:E; [|easy]. intros ->%eqb_prop. now apply holds_as_truth. Qed.

    Lemma holds_natural p : holds (natural p) = (0 <=? value p).
    Proof.
      unfold natural. destruct (Poly.as_constant p) eqn:E; [|easy].
      now rewrite holds_truth, (Poly.value_as_constant _ _ _ E).
    Qed.

    Lemma holds_zero p : holds (zero p) = (value p =? 0).
    Proof.
      unfold zero. destruct (Poly.as_constant p) eqn:E.
      - now rewrite holds_truth, (Poly.value_as_constant _ _ _ E).
      - simpl. apply eq_true_iff_eq. rewrite !Z.eqb_eq. apply Poly.value_up_to_sign.
    Qed.

    Ltac compare :=
      autorewrite with arithmetic; apply eq_true_iff_eq;
      rewrite ?negb_true_iff, ?orb_true_iff, ?Z.eqb_neq, ?Z.leb_gt, ?Z.eqb_eq, ?Z.leb_le, ?Z.ltb_lt; lia.

    Lemma holds_equal p q : holds (equal p q) = (value p =? value q).
    Proof. unfold equal. rewrite holds_zero. compare. Qed.

    Lemma holds_at_most p q : holds (at_most p q) = (value p <=? value q).
    Proof. unfold at_most. rewrite holds_natural. compare. Qed.

    Lemma holds_less p q : holds (less p q) = (value p <? value q).
    Proof. unfold less. rewrite holds_natural. compare. Qed.

    Lemma holds_negative p : holds (negative p) = (value p <? 0).
    Proof. unfold negative. rewrite holds_natural. compare. Qed.

    Lemma holds_all fs : holds (all fs) = forallb holds fs.
    Proof.
      unfold all, joined. destruct (existsb _ fs) eqn:E.
      - apply existsb_exists in E as (f & Hin & Hf%holds_is). symmetry. apply not_true_is_false.
        rewrite forallb_forall. intros H. now rewrite (H f Hin) in Hf.
      - clear E. transitivity (forallb holds (filter (fun f => negb (is true f)) fs)).
        + destruct (filter _ fs) as [|f [|]]; simpl; now rewrite ?andb_true_r.
        + induction fs as [|f fs IH]; simpl; [easy|].
          destruct (is true f) eqn:E; simpl; rewrite IH; [|easy]. now rewrite (holds_is _ _ E).
    Qed.

    Lemma holds_any fs : holds (any fs) = existsb holds fs.
    Proof.
      unfold any, joined. destruct (existsb (is _) fs) eqn:E.
      - apply existsb_exists in E as (f & Hin & Hf%holds_is). symmetry. apply existsb_exists. eauto.
      - clear E. transitivity (existsb holds (filter (fun f => negb (is false f)) fs)).
        + destruct (filter _ fs) as [|f [|]]; simpl; now rewrite ?orb_false_r.
        + induction fs as [|f fs IH]; simpl; [easy|].
          destruct (is false f) eqn:E; simpl; rewrite IH; [|easy]. now rewrite (holds_is _ _ E).
    Qed.

    Lemma holds_negated f : holds (negated f) = negb (holds f).
    Proof.
      induction f as [p|p|fs H|fs H] using induction; cbn [negated Formula.holds].
      - rewrite holds_negative. compare.
      - rewrite holds_any. cbn [existsb]. rewrite !holds_negative, orb_false_r. compare.
      - rewrite holds_any. induction H as [|f fs Hf _ IH]; simpl; [easy|]. now rewrite Hf, IH, negb_andb.
      - rewrite holds_all. induction H as [|f fs Hf _ IH]; simpl; [easy|]. now rewrite Hf, IH, negb_orb.
    Qed.

    Lemma holds_choose f yes no : holds (choose f yes no) = if holds f then holds yes else holds no.
    Proof.
      unfold choose.
      destruct (is true yes) eqn:E; [|clear E; destruct (is true no) eqn:E]; try apply holds_is in E;
        rewrite holds_any; cbn [existsb]; rewrite ?holds_all; cbn [forallb]; rewrite ?holds_negated;
        now destruct (holds f), (holds yes), (holds no).
    Qed.

    Lemma holds_parts f : forallb holds (parts f) = holds f.
    Proof.
      induction f as [p|p|fs H|fs H] using induction; simpl; rewrite ?andb_true_r; try easy.
      induction H as [|f fs Hf _ IH]; simpl; [easy|]. now rewrite forallb_app, Hf, IH.
    Qed.
  End Meaning.
End Formula.

Notation formula := Formula.t.

#[export] Hint Rewrite Formula.holds_truth Formula.holds_natural Formula.holds_zero Formula.holds_equal
  Formula.holds_at_most Formula.holds_less Formula.holds_all Formula.holds_any Formula.holds_negated
  Formula.holds_choose : arithmetic.

(** Formulas that are assumed. A certificate names each by its place. *)
Module Facts.
  Definition add (facts : list formula) (f : formula) : list formula := facts ++ Formula.parts f.

  Definition hold (at_ : nat -> Z) (facts : list formula) : Prop := forallb (Formula.holds at_) facts = true.

  Lemma hold_add at_ facts f : hold at_ (add facts f) <-> hold at_ facts /\ Formula.holds at_ f = true.
  Proof. unfold hold, add. now rewrite forallb_app, Formula.holds_parts, andb_true_iff. Qed.

  Lemma hold_in at_ facts f : hold at_ facts -> In f facts -> Formula.holds at_ f = true.
  Proof. unfold hold. rewrite forallb_forall. auto. Qed.
End Facts.

Module Certificate.
  (** A multiplier, and the places of the facts that it is multiplied by. *)
  Definition product := (polynomial * list nat)%type.

  Inductive t :=
  | Cases (fact : nat) (branches : list t)
  | Split (p : polynomial) (natural negative : t)
  | Sum (products : list product).

  (** The product, if the facts show that it is not negative. [is_natural] says so of [p] or of some factor's being zero. *)
  Fixpoint multiplied (facts : list formula) (p : polynomial) (is_natural : bool) (places : list nat) :=
    match places with
    | [] => if is_natural then Some p else None
    | place :: places =>
        match nth_error facts place with
        | Some (Formula.Natural q) => multiplied facts (Poly.mul p q) is_natural places
        | Some (Formula.Zero q) => multiplied facts (Poly.mul p q) true places
        | _ => None
        end
    end.

  Fixpoint summed (facts : list formula) (products : list product) : option polynomial :=
    match products with
    | [] => Some []
    | (p, places) :: products =>
        match multiplied facts p (Formula.is true (Formula.natural p)) places, summed facts products with
        | Some p, Some sum => Some (Poly.add p sum)
        | _, _ => None
        end
    end.

  Fixpoint refutes (c : t) (facts : list formula) : bool :=
    match c with
    | Cases fact branches =>
        match nth_error facts fact with
        | Some (Formula.Any parts) =>
            (fix each (branches : list t) (parts : list formula) :=
               match branches, parts with
               | [], [] => true
               | branch :: branches, part :: parts => refutes branch (Facts.add facts part) && each branches parts
               | _, _ => false
               end) branches parts
        | _ => false
        end
    | Split p natural negative =>
        refutes natural (Facts.add facts (Formula.natural p))
        && refutes negative (Facts.add facts (Formula.negated (Formula.natural p)))
    | Sum products =>
        match summed facts products with Some sum => Formula.is false (Formula.natural sum) | None => false end
    end.

  Lemma multiplied_natural at_ facts places : Facts.hold at_ facts -> forall p b q,
    multiplied facts p b places = Some q -> (b = true -> 0 <= Poly.value at_ p) -> 0 <= Poly.value at_ q.
  Proof.
    intros H. induction places as [|place places IH]; simpl; intros p b q E Hp.
    - destruct b; [|easy]. injection E as <-. auto.
    - destruct (nth_error facts place) as [f|] eqn:F; [|easy].
      apply nth_error_In, (Facts.hold_in _ _ _ H) in F.
      destruct f; try easy; apply (IH _ _ _ E); rewrite Poly.value_mul; simpl in F.
      + apply Z.leb_le in F. intros ?%Hp. nia.
      + apply Z.eqb_eq in F. nia.
  Qed.

  Lemma summed_natural at_ facts products : Facts.hold at_ facts -> forall sum,
    summed facts products = Some sum -> 0 <= Poly.value at_ sum.
  Proof.
    intros H. induction products as [|[p places] products IH]; simpl; intros sum E.
    - now injection E as <-.
    - destruct (multiplied _ _ _ _) as [q|] eqn:M; [|easy]. destruct (summed facts products); [|easy].
      injection E as <-. rewrite Poly.value_add. apply Z.add_nonneg_nonneg; [|auto].
      apply (multiplied_natural _ _ _ H _ _ _ M). intros N%(Formula.holds_is at_).
      rewrite Formula.holds_natural in N. now apply Z.leb_le.
  Qed.

  (** No integers meet facts that a certificate refutes. *)
  Theorem sound at_ : forall c facts, refutes c facts = true -> ~ Facts.hold at_ facts.
  Proof.
    fix IH 1. intros [fact branches|p natural negative|products] facts E H; simpl in E.
    - destruct (nth_error facts fact) as [[| | |parts]|] eqn:F; try discriminate.
      apply nth_error_In, (Facts.hold_in _ _ _ H) in F. simpl in F. revert parts E F.
      induction branches as [|branch branches Next]; intros [|part parts] E F; try discriminate.
      apply andb_prop in E as [E1 E2]. apply orb_prop in F as [F|F].
      + apply (IH branch _ E1), Facts.hold_add. now split.
      + exact (Next _ E2 F).
    - apply andb_prop in E as [E1 E2]. destruct (Formula.holds at_ (Formula.natural p)) eqn:F.
      + apply (IH natural _ E1), Facts.hold_add. now split.
      + apply (IH negative _ E2), Facts.hold_add. now rewrite Formula.holds_negated, F.
    - destruct (summed facts products) as [sum|] eqn:S; [|discriminate].
      apply (summed_natural _ _ _ H) in S. apply (Formula.holds_is at_) in E.
      rewrite Formula.holds_natural in E. apply Z.leb_gt in E. clear IH. lia.
  Qed.

  Corollary proves at_ c facts f :
    refutes c (Facts.add facts (Formula.negated f)) = true -> Facts.hold at_ facts -> Formula.holds at_ f = true.
  Proof.
    intros E H. destruct (Formula.holds at_ f) eqn:F; [easy|].
    destruct (sound at_ _ _ E). apply Facts.hold_add. now rewrite Formula.holds_negated, F.
  Qed.
End Certificate.

Notation certificate := Certificate.t.
