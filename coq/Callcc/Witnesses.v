(** * What the positions of a witness point at in a program

    A witness does not count the [Abort] at the root of a side, as [Kernel/Position.v] does.
    Soundness needs little of this file: a rule puts back what it has taken out, and compares. *)

From Diacritic.Callcc Require Export Programs.

Local Open Scope N_scope.

(** The program as [F[t]], with [t] at [n]. *)
Definition program_hole (n : position) (p : term) : option (program_context * term) :=
  let split c n t :=
    match hole (is_pure_pattern ByValue) n t with Some (E, s) => Some ((c, E), s) | None => None end in
  match p with
  | Abort None t => split None n t
  | Abort (Some c) t => if n =? 0 then None else split (Some c) (n - 1) t
  | _ => None
  end.

Lemma program_hole_spec n p F t : program_hole n p = Some (F, t) -> p = within F t /\ is_pattern F.
Proof.
  destruct p as [| | | | | | [c |] u | | | |]; try easy; cbn; [destruct (n =? 0); [easy |] |];
    (destruct (hole _ _ u) as [[E s] |] eqn:H; [intros [= <- <-] | easy]); now apply hole_spec in H as [-> HE].
Qed.

(** ** What [substc] takes out *)

(** The innermost [Abort] above [n], how many binders lie above that, and [n] as counted from it. *)
Fixpoint abort_above (n : position) (depth : nat) (t : term) : option (term * nat * position) :=
  if n =? 0 then None else
  let p := n - 1 in
  match t with
  | Lam t => abort_above p (S depth) t
  | App t s => if p <? size t then abort_above p depth t else abort_above (p - size t) depth s
  | Abort c s =>
      match abort_above (if c then p - 1 else p) depth s with Some found => Some found | None => Some (t, depth, n) end
  | Unknown _ ts =>
      let fix each p ts :=
        match ts with [] => None | s :: ts => if p <? size s then abort_above p depth s else each (p - size s) ts end in
      each p ts
  | Plug _ t => abort_above p depth t
  | _ => None
  end.

(** The nearest program around a hole: its position, and its context as it reads outside all binders. *)
Definition program_around (p : term) (n : position) : option (position * program_context) :=
  match abort_above (n + 1) 0 p with
  | Some (q, depth, inside) =>
      match program_hole (inside - 1) q with
      | Some (F, _) => Some (n + 1 - inside, subst_around (renaming (fun x => (x - depth)%nat)) F)
      | None => None
      end
  | None => None
  end.

Fixpoint programs_around (p : term) (holes : list position) : option (list (position * program_context)) :=
  match holes with
  | [] => Some []
  | n :: holes =>
      match program_around p n, programs_around p holes with
      | Some found, Some rest => Some (found :: rest)
      | _, _ => None
      end
  end.

Local Close Scope N_scope.

(** The children to follow from the [Abort] of [F[t]] to [t]. *)
Definition path_of (F : program_context) : list nat :=
  (if fst F then [0; 0] else [0]) ++ rev (map (fun f => match f with ArgumentOf _ => 1 | _ => 0 end) (snd F)).

Fixpoint follow (path : list nat) (t : term) : option term :=
  match path, t with
  | [], _ => Some t
  | 0 :: 0 :: path, Abort (Some _) t => follow path t
  | 0 :: path, (Lam t | App t _ | Abort None t | Plug _ t) | 1 :: path, App _ t => follow path t
  | n :: path, Unknown _ ts => match nth_error ts n with Some t => follow path t | None => None end
  | _, _ => None
  end.

(** [p] with [c[t]] for the program [F[t]] at each of [roots]. *)
Definition generalise_programs (roots : list position) (F : program_context) (c : nat) (p : term) : term :=
  let generalised q := match follow (path_of F) q with Some t => Abort (Some c) t | None => q end in
  rebuild (fun here _ q => if existsb (N.eqb here) roots then generalised q else q) 0%N 0 p.
