(** An island as a proof states it is a protocol of the model. The fields after the first four are what the
    kernel's [share] and [settle] owe: only between moments that meet the invariant need the two relations
    be preorders. *)
From Coq Require Import Arith Lia.
From Diacritic Require Export Ml.Worlds.

Definition passes (Always : moment -> moment -> Prop) (Doom : moment -> Prop) s t := Always s t /\ (Doom s -> Doom t).

Record island := {
  Invariant : bool -> moment -> Prop;
  Always : bool -> moment -> moment -> Prop;
  Guarantee : bool -> moment -> moment -> Prop;
  Doom : moment -> Prop;
  Invariant_alone : forall s, Invariant false s -> Invariant true s;
  Always_alone : forall s t, Always false s t -> Always true s t;
  Guarantee_alone : forall s t, Guarantee false s t -> Guarantee true s t;
  Doom_waits : forall s, Invariant true s -> Doom s -> 0 < depth s;
  Always_refl : forall a s, Invariant a s -> Always a s s;
  Guarantee_refl : forall a s, Invariant a s -> Guarantee a s s;
  Always_trans : forall a s t u, Invariant a s -> Invariant a t -> Invariant a u ->
    passes (Always a) Doom s t -> passes (Always a) Doom t u -> Always a s u;
  Guarantee_trans : forall a s t u, Invariant a s -> Invariant a t -> Invariant a u ->
    passes (Always a) Doom s t -> passes (Always a) Doom t u -> depth t = depth s -> depth u = depth t ->
    Guarantee a s t -> Guarantee a t u -> Guarantee a s u }.

Section Protocol.
  Variable I : island.

  (** What is known after anything has happened, and after every call that has begun has returned. *)
  Definition continued a s t := Invariant I a s /\ Invariant I a t /\ passes (Always I a) (Doom I) s t.
  Definition completed a s t := continued a s t /\ depth t = depth s /\ Guarantee I a s t.

  Lemma continued_alone s t : continued false s t -> continued true s t.
  Proof. unfold continued, passes. intuition auto using Invariant_alone, Always_alone. Qed.

  Lemma continued_trans a s t u : continued a s t -> continued a t u -> continued a s u.
  Proof.
    intros (Is & It & P) (_ & Iu & P'). repeat split; auto; [now apply Always_trans with t|].
    destruct P, P'. auto.
  Qed.

  Lemma completed_trans a s t u : completed a s t -> completed a t u -> completed a s u.
  Proof.
    intros (C & D & G) (C' & D' & G'). split; [eauto using continued_trans|]. split; [congruence|].
    destruct C as (? & ? & ?), C' as (? & ? & ?). now apply Guarantee_trans with t.
  Qed.

  Definition protocol_of : protocol.
  Proof.
    refine {| invariant := Invariant I; always a s t := s = t \/ continued a s t;
              guarantee a s t := s = t \/ completed a s t; doomed s := Invariant I true s /\ Doom I s |}.
    - apply Invariant_alone.
    - intros s t []; auto using continued_alone.
    - auto.
    - intros a s t u [->|] [<-|]; eauto using continued_trans.
    - intros s t [|(? & ? & ?)]; [auto|right]. split; auto using continued_alone, Guarantee_alone.
    - auto.
    - intros a s t u [->|] [<-|]; eauto using completed_trans.
    - now intros a s t [->|(_ & ? & _)].
    - intros a s t [->|(_ & It & _ & Lasts)] [Is D]; [auto|]. destruct a; auto using Invariant_alone.
    - intros s []. now apply (Doom_waits I).
  Defined.

  Lemma always_continued a s t : Invariant I a t -> always protocol_of a s t -> continued a s t.
  Proof. intros It [->|]; [|easy]. repeat split; auto using Always_refl. Qed.

  Lemma guarantee_completed a s t : Invariant I a t -> guarantee protocol_of a s t -> completed a s t.
  Proof. intros It [->|]; [|easy]. repeat split; auto using Always_refl, Guarantee_refl. Qed.
End Protocol.
