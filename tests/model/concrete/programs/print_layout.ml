(* For real OCaml alone: prints the layout of each case's result on a line. *)

let is_exception_name v = Obj.is_block v && Obj.tag v = Obj.object_tag
let short_name v = List.hd (List.rev (String.split_on_char '.' (Obj.obj (Obj.field v 0))))

let rec layout v =
  if Obj.is_int v then print_int (Obj.obj v)
  else if Obj.tag v = Obj.string_tag then begin
    print_char '"';
    String.iter (fun c -> Printf.printf "%02x" (Char.code c)) (Obj.obj v);
    print_char '"'
  end
  else if is_exception_name v then print_string (short_name v)
  else begin
    Printf.printf "(%d" (Obj.tag v);
    for i = 0 to Obj.size v - 1 do
      print_char ' ';
      layout (Obj.field v i)
    done;
    print_char ')'
  end

let all cases = List.iter (fun case -> layout (Obj.repr (case ())); print_newline ()) cases
