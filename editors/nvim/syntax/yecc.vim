runtime! syntax/erlang.vim
