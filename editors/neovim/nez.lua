-- Starts `nez lsp` for grammars. Copy this file to ~/.config/nvim/plugin/.

local client
local function attach(event)
  vim.bo[event.buf].commentstring = '// %s'
  -- One server has all grammars, so that it sees the unsaved text of an import.
  if not (client and vim.lsp.get_client_by_id(client)) then
    local start = vim.lsp.start or vim.lsp.start_client
    client = start({ name = 'nez', cmd = { 'nez', 'lsp' }, root_dir = vim.fn.getcwd() })
  end
  if client then
    vim.lsp.buf_attach_client(event.buf, client)
  end
end

local group = vim.api.nvim_create_augroup('nez', {})
vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  group = group,
  pattern = { '*.nez', '*.tbpeg' },
  command = 'set filetype=nez',
})
vim.api.nvim_create_autocmd('FileType', { group = group, pattern = 'nez', callback = attach })
