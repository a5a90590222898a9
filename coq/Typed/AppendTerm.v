(** * The bridge at work: in [lambda], the term of [rec append xs ys. ..] reads as its program *)

From Diacritic.Typed Require Import Append Totality Bridge Calculi InLambda.

#[local] Existing Instance lists.
#[local] Existing Instance OfLambda.laws.

Definition I := Lam (Var 0).
Definition theta := Lam (Lam (App (Var 0) (Lam (App (App (App (Var 2) (Var 2)) (Var 1)) (Var 0))))).
Definition recursive (f : term) := Lam (App (App (App theta theta) f) (Var 0)).

Definition on_nil := Lam (Var 1).
Definition on_cons (self : term) := Lam (Lam (Lam (App (App (maker 1 2 2) (Var 2)) (App (App self (Var 1)) (Var 3))))).
Definition matching (self : term) := App (App (App (Var 1) on_nil) (on_cons self)) I.
Definition functional := Lam (Lam (Lam (matching (Var 5)))).
Definition append_term := recursive functional.

Lemma append_first x : is_passable x -> gives (App append_term x) (put (bind x Var) (Lam (matching append_term))).
Proof.
  intros Hx. eapply gives_twice; [exact (gives_beta _ x Hx) |].
  eapply gives_twice; [| exact (gives_bound Var (Lam (matching append_term)) x Hx)].
  refine (gives_function (App (App theta theta) functional) (Lam (Lam (matching append_term))) x _).
  eapply gives_twice; [exact (gives_function _ _ _ (gives_beta _ theta eq_refl)) |].
  eapply gives_twice; [exact (gives_beta _ functional eq_refl) |].
  exact (gives_beta _ append_term eq_refl).
Qed.

Lemma staged_last f vs v t : staged f (vs ++ [v]) t ->
  exists u g, staged f vs u /\ gives u g /\ is_passable g /\ is_passable v /\ t = App g v.
Proof.
  inversion 1 as [E | ? u g ? ? ? ? ? E]; [now destruct vs |]. apply app_inj_tail in E as [-> ->]. eauto 8.
Qed.

Lemma staged_one x t : staged append_term [x] t -> gives t (put (bind x Var) (Lam (matching append_term))).
Proof.
  intros (u & g & Hu & Hg & Hpassable & Hx & ->)%(staged_last _ []). rewrite (staged_once _ _ _ Hu _ (staged_first _)) in Hg.
  rewrite (gives_once _ _ _ Hg (gives_itself _) Hpassable eq_refl). now apply append_first.
Qed.

Lemma leads_by t u : gives t u -> leads t u.
Proof. intros H v _. now apply gives_twice. Qed.

Ltac read := repeat first
  [ apply reads_local, leads_by, gives_itself | apply reads_head, leads_by, gives_itself
  | eapply reads_apply; [apply leads_by, gives_itself | |] ].

Theorem append_waits vs t : staged append_term vs t -> length vs < 2 -> exists v, gives t v /\ is_passable v.
Proof.
  destruct vs as [| x [|]]; cbn [length]; intros Ht ?; [| | lia].
  - rewrite (staged_once _ _ _ Ht _ (staged_first _)). exists append_term. split; [apply gives_itself | reflexivity].
  - eexists. split; [exact (staged_one _ _ Ht) | reflexivity].
Qed.

Theorem append_reads foreign x y t : staged append_term [x; y] t ->
  reads (fun _ => append_term) foreign (bind_all [x; y] (fun _ => foreign 0)) t (body 0).
Proof.
  intros (u & g & Hu%staged_one & Hg & Hpassable & Hy & ->)%(staged_last _ [x]).
  rewrite (gives_once _ _ _ Hg Hu Hpassable eq_refl). set (sigma := bind y (bind x Var)).
  apply (reads_match _ _ _ _ 0 x [put sigma on_nil; put sigma (on_cons append_term)] [I]);
    [exact (leads_by _ _ (gives_bound _ _ _ Hy)) | repeat constructor | reflexivity | read |].
  intros [| [| [|]]] arm b vs [= <-] [= <-] Hlength Hvs.
  - destruct vs; [| discriminate]. apply reads_local, leads_by. exact (gives_bound sigma (Var 1) I eq_refl).
  - destruct vs as [| h [| rest [|]]]; try discriminate.
    apply (reads_apply _ _ _ _ (App (maker 1 2 2) h) (App (App append_term rest) y)); [| read ..].
    apply leads_by. refine (gives_all_bound (App (App (maker 1 2 2) (Var 2)) (App (App append_term (Var 1)) (Var 3))) [h; rest; I] _ sigma).
    apply (Forall_app _ [h; rest] [I]). split; [exact Hvs | repeat constructor].
Qed.
