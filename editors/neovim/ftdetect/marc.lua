local group = vim.api.nvim_create_augroup('marcls_detect', {})

--- Lua patterns for the first line of MARC text, in either notation.
---@type string[]
local first_lines = {
  '^=LDR ',
  '^=00%d ',
  '^LDR%s+%S%S%S%S%S',
  '^LEADER%s+%S%S%S%S%S',
  '^%d%d%d%d%d[%l ][%l ]...22%d%d%d%d%d.......$',
  '^%d%d%d[ \t]?[%d#_\\ ][%d#_\\ ] ?[$|]%$?[%l%d]',
  '^%d%d%d.* ǂ[%l%d]',
  '^%d%d%d.* ‡[%l%d]',
}

---@param event {buf: integer, file: string}
local function detect(event)
  local filetype = vim.bo[event.buf].filetype
  local first = vim.api.nvim_buf_get_lines(event.buf, 0, 1, false)[1] or ''
  local is_marc = event.file:lower():find('%.mrk8?$') ~= nil
  if filetype == '' or filetype == 'text' or filetype == 'conf' then
    for _, pattern in ipairs(first_lines) do
      is_marc = is_marc or first:find(pattern) ~= nil
    end
  end
  if is_marc then
    vim.bo[event.buf].filetype = 'marc'
  elseif event.file:lower():find('%.ma?rc$') and first:find('^%d%d%d%d%d') then
    vim.bo[event.buf].readonly = true
    vim.notify('marcls: this is binary MARC, which editing here would damage. :MarclsOpen opens it as text.')
  end
end

vim.api.nvim_create_autocmd({ 'BufNewFile', 'BufReadPost', 'StdinReadPost' }, { group = group, callback = detect })
