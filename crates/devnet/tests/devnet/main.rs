mod chains;
mod deployment;
mod restart;
