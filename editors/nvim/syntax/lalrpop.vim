runtime! syntax/rust.vim
