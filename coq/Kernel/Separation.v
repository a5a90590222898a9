(** * Replaying a separating context on two terms *)

From Diacritic.Kernel Require Export Divergence.

(** How a program ends: in a normal form within so many steps, or never. *)
Inductive ending := Ends (fuel : N) | Loops (c : certificate).

(** The context [observer (\x1 .. xn. _)], where [n] is [binders], and how each side ends in it.
    Any context can be put so: the observer calls its argument where the hole was. *)
Record separation := Separation { observer : term; binders : nat; endings : ending * ending }.

Inductive outcome := Returns | ControlStuck | Diverges.

Definition differ (a b : option outcome) : bool :=
  match a, b with
  | Some Returns, Some Returns | Some ControlStuck, Some ControlStuck | Some Diverges, Some Diverges => false
  | Some _, Some _ => true
  | _, _ => false
  end.

Lemma differ_spec a b : differ a b = true -> exists x y, a = Some x /\ b = Some y /\ x <> y.
Proof. destruct a as [[] |], b as [[] |]; try easy; intros _; do 2 eexists; now repeat split. Qed.

Section Outcome.
  Variables (next : term -> next_move) (certifies : certificate -> term -> bool).

  (** What is observed of a normal form. *)
  Variable observe : term -> option outcome.

  Definition replay (e : ending) (t : term) : option outcome :=
    match e with
    | Ends fuel => match normal_form next (N.to_nat fuel) t with Some u => observe u | None => None end
    | Loops c => if certifies c t then Some Diverges else None
    end.

  Definition separates (e : separation) (t s : term) : bool :=
    differ (replay (fst (endings e)) t) (replay (snd (endings e)) s).

  Context {instances : family} {step : rel term}.
  Hypothesis next_sound : forall t u, next t = Steps u -> always instances step (t, u).
  Hypothesis certifies_sound : forall c u f, certifies c u = true -> instances f -> diverges step (f u).

  Lemma replay_sound e t o f : replay e t = Some o -> instances f ->
    (exists u, star step (f t) (f u) /\ next u = Normal /\ observe u = Some o) \/ (o = Diverges /\ diverges step (f t)).
  Proof.
    intros H Hf. destruct e as [fuel | c]; cbn in H.
    - destruct (normal_form next _ t) as [u |] eqn:E; [| easy].
      destruct (normal_form_sound next_sound _ _ _ E) as [Hu Hrun]. left. exists u. split; [exact (Hrun f Hf) | auto].
    - destruct (certifies c t) eqn:E; [| easy]. injection H as <-. eauto.
  Qed.
End Outcome.

(** For a calculus in which only values are observed. *)
Definition observe_value (u : term) : option outcome := if is_value u then Some Returns else None.
